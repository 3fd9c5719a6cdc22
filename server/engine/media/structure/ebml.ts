import type { FileWindow } from '../file-window';
import { MAX_TAG_BYTES } from '../findings';

/** An element of EBML, the structure of Matroska and WebM. */
export interface Element {
  id: number;
  body: number;
  /** As claimed. An element of unknown size, as live recorders write, runs to its parent's end. */
  end: number;
}

/** The first byte of an id or a size says how many bytes it has. */
export function widthAt(file: FileWindow, position: number): number {
  return Math.clz32(file.u8(position)) - 23;
}

/** Null if no element starts here. */
export function elementAt(file: FileWindow, start: number, limit: number): Element | null {
  const bound = Math.min(limit, file.size);
  if (start + 2 > bound) return null;
  const idWidth = widthAt(file, start);
  const sizeAt = start + idWidth;
  if (idWidth > 4 || sizeAt >= bound) return null;
  const sizeWidth = widthAt(file, sizeAt);
  const body = sizeAt + sizeWidth;
  if (sizeWidth > 8 || body > bound) return null;
  const size = (file.u8(sizeAt) & (0xff >> sizeWidth)) * 256 ** (sizeWidth - 1) + file.uint(sizeAt + 1, sizeWidth - 1);
  return { id: file.uint(start, idWidth), body, end: size >= 2 ** (7 * sizeWidth) - 1 ? limit : body + size };
}

/** The elements in an element, with their values by id. */
export class Fields {
  readonly elements: Element[] = [];

  constructor(
    private readonly file: FileWindow,
    parent: Element | undefined,
  ) {
    const end = Math.min(parent?.end ?? 0, file.size);
    let element = parent && elementAt(file, parent.body, end);
    for (; element && element.end <= end; element = elementAt(file, element.end, end)) {
      file.countPart();
      this.elements.push(element);
    }
  }

  group(id: number): Fields {
    return new Fields(this.file, this.find(id));
  }

  groups(id: number): Fields[] {
    return this.elements.filter((element) => element.id === id).map((element) => new Fields(this.file, element));
  }

  /** Zero if it is absent. */
  integer(id: number): number {
    const element = this.find(id);
    return element ? this.file.uint(element.body, Math.min(8, element.end - element.body)) : 0;
  }

  /** Zero if it is absent. */
  float(id: number): number {
    const value = this.bytes(id);
    return value.length === 8 ? value.readDoubleBE(0) : value.length === 4 ? value.readFloatBE(0) : 0;
  }

  text(id: number): string {
    return this.bytes(id).toString();
  }

  private find(id: number): Element | undefined {
    return this.elements.find((element) => element.id === id);
  }

  private bytes(id: number): Buffer {
    const element = this.find(id);
    return element
      ? this.file.bytes(element.body, Math.min(MAX_TAG_BYTES, element.end - element.body))
      : Buffer.alloc(0);
  }
}
