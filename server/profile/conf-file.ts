/** The XML of an mm-sync.conf, as a tree that remembers which of its elements were asked for. */
import { SaxesParser } from 'saxes';

/** What is wrong with a conf, as a clause that names its line. */
export class ConfError extends Error {
  constructor(line: number, cause: string) {
    super(`line ${line}: ${cause}`);
  }
}

const MAX_DEPTH = 32;

export class ConfElement {
  readonly children: ConfElement[] = [];
  text = '';
  private used = false;

  constructor(
    readonly name: string,
    readonly attributes: Record<string, string>,
    readonly line: number,
  ) {}

  /** The elements at a path such as `PLSS/MaxLines`, in the order of the file. */
  all(path: string): ConfElement[] {
    let found: ConfElement[] = [this];
    for (const name of path.split('/')) {
      found = found.flatMap(({ children }) => children.filter((child) => child.name === name));
      for (const element of found) element.used = true;
    }
    return found;
  }

  /** The paths of the outermost elements that `all` never came by. */
  unused(): string[] {
    return this.children.flatMap((child) =>
      child.used ? child.unused().map((path) => `${child.name}/${path}`) : [child.name],
    );
  }

  error(cause: string): ConfError {
    return new ConfError(this.line, `<${this.name}> ${cause}`);
  }
}

/** Returns the root. No entity is expanded but XML's own five, and nothing that a DOCTYPE names is fetched. */
export function parseConf(text: string): ConfElement {
  refuseBareAmpersand(text);
  const parser = new SaxesParser();
  const document = new ConfElement('', {}, 1);
  const open: ConfElement[] = [];
  const current = (): ConfElement => open.at(-1) ?? document;
  let line = 1;
  parser.on('opentagstart', () => (line = parser.line - (parser.column === 0 ? 1 : 0)));
  parser.on('opentag', ({ name, attributes }) => {
    const element = new ConfElement(name, attributes, line);
    current().children.push(element);
    if (open.push(element) > MAX_DEPTH) throw element.error(`is nested more than ${MAX_DEPTH} deep`);
  });
  let closed = document;
  parser.on('closetag', () => (closed = open.pop() ?? document));
  for (const event of ['text', 'cdata'] as const) parser.on(event, (piece) => (current().text += piece));
  parser.on('error', ({ message }) => {
    const cause = message.replace(/^\d+:\d+: |\.$/g, '');
    const hint = cause === 'unexpected close tag' ? `; <${closed.name}> of line ${closed.line} is still open` : '';
    throw new ConfError(parser.line, `it is not well-formed XML (${cause}${hint})`);
  });
  parser.write(withoutEditorsMarks(text)).close();
  return document.children[0] ?? document;
}

/** A byte-order mark, blank lines before the declaration and DOS's end mark are all against XML's rules, and harmless. */
function withoutEditorsMarks(text: string): string {
  const body = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return body.replace(/^\s*<\?xml\s[^>]*>|^\ufeff/, (start) => start.replace(/[^\r\n]/g, ''));
}

/** A mask may well hold one, and the parser would blame the line of the next semicolon. */
function refuseBareAmpersand(text: string): void {
  for (const { 0: token, index } of text.matchAll(/<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|&(?![#\w]+;)/gs)) {
    if (token !== '&') continue;
    throw new ConfError(text.slice(0, index).split(/\r\n?|\n/).length, 'it is not well-formed XML (write & as &amp;)');
  }
}
