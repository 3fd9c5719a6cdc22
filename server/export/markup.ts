// HTML and XML from templates, in which whatever is put in stays text.
import { printable } from '../terminal';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

/** Attributes' values must stand in double quotes. False, null and undefined give nothing. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, index) => part + written(values[index])).join(''));
}

function written(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (content === false || content === null || content === undefined) return '';
  if (typeof content === 'object') return content.map(written).join('');
  // XML has no way to hold control characters, half a surrogate pair or these two code points, so they are spelled out.
  return printable(String(content))
    .replace(/[\p{Cs}\ufffe\uffff]/gu, (char) => `\\u${char.charCodeAt(0).toString(16)}`)
    .replace(/[&<>"]/g, (char) => ENTITIES[char] ?? '');
}

/** Cuts a long text in the middle, since a path's last name says most. */
export function clip(text: string, most = 300): string {
  const chars = [...text];
  return chars.length <= most ? text : `${chars.slice(0, most / 2).join('')}…${chars.slice(-most / 2).join('')}`;
}
