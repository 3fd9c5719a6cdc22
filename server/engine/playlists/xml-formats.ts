import type { EntryList } from './entry-list';
import { XmlScanner } from './xml-scanner';

interface XmlFormat {
  /** The element that holds one item. Its first address counts; further ones are stand-ins for the same item. */
  item: string;
  /** The address that the current tag gives, if any. */
  address(tag: XmlScanner): string;
}

const FORMAT_BY_ROOT = new Map<string, XmlFormat>([
  ['smil', { item: 'media', address: (tag) => (/^(media|audio|video)$/.test(tag.name) ? tag.attribute('src') : '') }],
  ['asx', { item: 'entry', address: (tag) => (/^(entry)?ref$/.test(tag.name) ? tag.attribute('href') : '') }],
  ['playlist', { item: 'track', address: (tag) => (tag.name === 'location' ? tag.text() : '') }],
]);

/** WPL, ASX and XSPF, told apart by the root element. False if it is none of them. */
export function parseXmlPlaylist(text: string, list: EntryList): boolean {
  const tag = new XmlScanner(text);
  const format = tag.next() ? FORMAT_BY_ROOT.get(tag.name) : undefined;
  if (!format) return false;
  // Outside a track, XSPF's <location> is the address of the playlist itself.
  const needsItem = tag.name === 'playlist';
  let inItem = false;
  let itemHasAddress = false;
  while (!list.overflowed && tag.next()) {
    if (tag.name === format.item) {
      inItem = !tag.isClosing && !tag.isSelfClosing;
      itemHasAddress = false;
    }
    if (tag.isClosing) continue;
    if (tag.name === 'title' && !inItem) list.offerName(tag.text());
    else if (inItem ? !itemHasAddress : !needsItem) {
      const address = format.address(tag);
      if (address !== '') itemHasAddress = list.add(address, tag.line());
    }
  }
  return true;
}
