import type { EntryList } from './entry-list';
import { XmlScanner } from './xml-scanner';

interface XmlFormat {
  /** The element that holds one item. Its first address counts; further ones are stand-ins for the same item. */
  item: string;
  /** Whether an address outside an item is an entry too. In XSPF it is that of the playlist itself. */
  takesLooseAddresses?: true;
  /** The address that the current tag gives, if any. */
  address(tag: XmlScanner): string;
  /** An address that counts only if the item has no other. */
  lesserAddress?(tag: XmlScanner): string;
}

const attributeOf = (element: RegExp, name: string) => (tag: XmlScanner) =>
  element.test(tag.name) ? tag.attribute(name) : '';
const textOf = (element: RegExp) => (tag: XmlScanner) => (element.test(tag.name) ? tag.text() : '');

const FORMAT_BY_ROOT = new Map<string, XmlFormat>([
  // WPL and ZPL
  ['smil', { item: 'media', takesLooseAddresses: true, address: attributeOf(/^(media|audio|video)$/, 'src') }],
  // ASX, WAX and WVX
  ['asx', { item: 'entry', takesLooseAddresses: true, address: attributeOf(/^(entry)?ref$/, 'href') }],
  // XSPF
  ['playlist', { item: 'track', address: textOf(/^location$/) }],
  // B4S
  ['winampxml', { item: 'entry', takesLooseAddresses: true, address: attributeOf(/^entry$/, 'playstring') }],
  // RMP
  ['package', { item: 'track', address: textOf(/^filename$/), lesserAddress: textOf(/^(url|location)$/) }],
]);

/** The root element tells the formats apart. False if it is none of them. */
export function parseXmlPlaylist(text: string, list: EntryList): boolean {
  const tag = new XmlScanner(text);
  const format = tag.next() ? FORMAT_BY_ROOT.get(tag.name) : undefined;
  if (!format) return false;
  const root = tag.name;
  list.isUnfinished = !tag.isSelfClosing;
  let inItem = false;
  let itemHasAddress = false;
  let lesser = { address: '', line: 0 };
  while (!list.overflowed && tag.next()) {
    if (tag.name === format.item) {
      if (!itemHasAddress) list.add(lesser.address, lesser.line);
      inItem = !tag.isClosing && !tag.isSelfClosing;
      itemHasAddress = false;
      lesser = { address: '', line: 0 };
    }
    if (tag.name === root) list.isUnfinished = !tag.isClosing;
    if (tag.isClosing) continue;
    if (tag.name === 'title' && !inItem) list.offerName(tag.text());
    else if (tag.name === 'playlist') list.offerName(tag.attribute('label'));
    else if (inItem ? !itemHasAddress : format.takesLooseAddresses) {
      const address = format.address(tag);
      if (address !== '') itemHasAddress = list.add(address, tag.line());
      else if (format.lesserAddress && lesser.address === '') {
        lesser = { address: format.lesserAddress(tag), line: tag.line() };
      }
    }
  }
  return true;
}
