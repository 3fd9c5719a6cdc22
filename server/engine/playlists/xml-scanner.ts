/**
 * Playlists only look like XML: ASX has bare ampersands, unquoted attributes and tags in any case, which an XML parser
 * refuses. This scanner forgives them, takes linear time, and has no means to load or expand a declared entity.
 */

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
/** A longer tag or text holds no usable path, and is looked at only this far. */
const MAX_PIECE_LENGTH = 32 * 1024;

function decodeEntities(text: string): string {
  return text.replace(
    /&(?:(amp|lt|gt|quot|apos)|#(\d{1,7}|x[0-9a-f]{1,6}));/gi,
    (whole, name?: string, code?: string) => {
      if (name !== undefined) return ENTITIES[name.toLowerCase()] ?? whole;
      const point = Number(`0${code}`);
      return point > 0 && point <= 0x10ffff && (point < 0xd800 || point > 0xdfff) ? String.fromCodePoint(point) : whole;
    },
  );
}

export class XmlScanner {
  /** The current tag's name: lower case, without a namespace prefix. */
  name = '';
  isClosing = false;
  isSelfClosing = false;
  private start = 0;
  private end = 0;
  private counted = 0;
  private lines = 1;
  private readonly namePattern = /<(\/?)\s{0,8}(?:[\w.-]{1,64}:)?([a-z_][\w.-]{0,64})/iy;

  constructor(private readonly xml: string) {}

  /** Moves to the next tag; false at the end of the text. */
  next(): boolean {
    const { xml } = this;
    while ((this.start = xml.indexOf('<', this.end)) >= 0) {
      if (xml.startsWith('<!--', this.start)) this.end = this.after('-->', this.start + 4);
      else if (xml.startsWith('<![CDATA[', this.start)) this.end = this.after(']]>', this.start);
      else {
        this.namePattern.lastIndex = this.start;
        const match = this.namePattern.exec(xml);
        this.end = match ? this.tagEnd() : this.declarationEnd();
        if (!match || xml[this.end - 1] !== '>') continue;
        this.name = (match[2] ?? '').toLowerCase();
        this.isClosing = match[1] === '/';
        this.isSelfClosing = xml[this.end - 2] === '/';
        return true;
      }
    }
    return false;
  }

  /** The line on which the current tag starts. */
  line(): number {
    for (; this.counted < this.start; this.counted++) {
      const code = this.xml.charCodeAt(this.counted);
      if (code === 10 || (code === 13 && this.xml.charCodeAt(this.counted + 1) !== 10)) this.lines++;
    }
    return this.lines;
  }

  attribute(name: string): string {
    const end = Math.min(this.end - (this.isSelfClosing ? 2 : 1), this.start + MAX_PIECE_LENGTH);
    const tag = this.xml.slice(this.start, end);
    for (const match of tag.matchAll(/(?<=[\s"'])([\w:.-]+)\s*=\s*(?:"([^"]*)"?|'([^']*)'?|(\S*))/g)) {
      if (match[1]?.toLowerCase() === name) return decodeEntities(match[2] ?? match[3] ?? match[4] ?? '');
    }
    return '';
  }

  /** The text from the current tag to the next one; empty if the file ends first. */
  text(): string {
    const { xml } = this;
    let text = '';
    for (let at = this.end; !this.isSelfClosing && text.length < MAX_PIECE_LENGTH;) {
      const tag = xml.indexOf('<', at);
      if (tag < 0) return '';
      text += decodeEntities(xml.slice(at, Math.min(tag, at + MAX_PIECE_LENGTH)));
      if (!xml.startsWith('<![CDATA[', tag)) break;
      at = this.after(']]>', tag);
      text += xml.slice(tag + 9, at - 3);
    }
    return text;
  }

  private after(marker: string, from: number): number {
    const at = this.xml.indexOf(marker, from);
    return at < 0 ? this.xml.length : at + marker.length;
  }

  /**
   * A quote opens a value only after `=`, so that an apostrophe in an unquoted path does no harm.
   * A value that runs past a `>` into the next tag lacks its closing quote.
   */
  private tagEnd(): number {
    const { xml } = this;
    let previous = '';
    let quote = '';
    let quotedEnd = 0;
    for (let at = this.start + 1; at < xml.length; at++) {
      const char = xml.charAt(at);
      if (quote === '') {
        if (char === '>') return at + 1;
        if (previous === '=' && (char === '"' || char === "'")) [quote, quotedEnd] = [char, 0];
      } else if (char === quote) quote = '';
      else if (char === '>') quotedEnd = at + 1;
      else if (char === '<' && quotedEnd > 0) return quotedEnd;
      if (char > ' ') previous = char;
    }
    return xml.length;
  }

  /** Steps over a DOCTYPE's or an ENTITY's quoted text, so that markup in it is not taken for entries. */
  private declarationEnd(): number {
    const { xml } = this;
    if (xml[this.start + 1] !== '!') return this.start + 1;
    for (let at = this.start + 2; at < xml.length; at++) {
      const char = xml.charAt(at);
      if (char === '>' || char === '[') return at + 1;
      if (char === '"' || char === "'") at = this.after(char, at + 1) - 1;
    }
    return xml.length;
  }
}
