import type { FileWindow } from '../file-window';

/** A box of the ISO base media format: MP4, QuickTime, 3GP and HEIF. */
export interface Box {
  type: string;
  body: number;
  /** As claimed, so past its parent's end if the file is cut short. */
  end: number;
}

/** Null if no box starts here. */
export function boxAt(file: FileWindow, start: number, limit: number): Box | null {
  if (start + 8 > limit) return null;
  file.countPart();
  const size = file.u32be(start);
  const type = file.id(start + 4);
  const body = start + (size === 1 ? 16 : 8);
  if (body > limit) return null;
  const end = size === 0 ? limit : start + (size === 1 ? file.u64be(start + 8) : size);
  return end < body ? null : { type, body, end };
}

/** The boxes in a box, after `offset` bytes of its own fields. */
export function children(file: FileWindow, parent: Box | null | undefined, offset = 0): Box[] {
  const boxes: Box[] = [];
  if (!parent) return boxes;
  let box = boxAt(file, parent.body + offset, parent.end);
  for (; box && box.end <= parent.end; box = boxAt(file, box.end, parent.end)) {
    boxes.push(box);
  }
  return boxes;
}

/** The first box of a type in a box. It reads no further, so later siblings cost nothing. */
export function child(file: FileWindow, parent: Box | null | undefined, type: string, offset = 0): Box | null {
  if (!parent) return null;
  let box = boxAt(file, parent.body + offset, parent.end);
  for (; box && box.end <= parent.end; box = boxAt(file, box.end, parent.end)) if (box.type === type) return box;
  return null;
}
