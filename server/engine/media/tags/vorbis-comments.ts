import { MAX_TAG_BYTES, type Findings } from '../findings';
import { LONGEST_FIELD_NAME, fieldNamed } from './field-names';

const MAX_COMMENTS = 4096;

/** Bytes in order, wherever the container keeps them. Both calls throw `Damage` past the end. */
export interface ByteStream {
  take(length: number): Buffer;
  skip(length: number): void;
}

/** The tag format of FLAC and Ogg. Only the start of a comment is read unless its name is wanted. */
export function readVorbisComments(stream: ByteStream, found: Findings): void {
  stream.skip(stream.take(4).readUInt32LE(0));
  for (let left = Math.min(stream.take(4).readUInt32LE(0), MAX_COMMENTS); left > 0; left--) {
    const length = stream.take(4).readUInt32LE(0);
    let comment = stream.take(Math.min(length, 128));
    const equals = comment.indexOf(0x3d);
    const field = equals > 0 && equals <= LONGEST_FIELD_NAME && fieldNamed(comment.toString('latin1', 0, equals));
    if (field) {
      const more = Math.min(length - comment.length, MAX_TAG_BYTES);
      if (more > 0) comment = Buffer.concat([comment, stream.take(more)]);
      found.offer(field, comment.toString('utf8', equals + 1));
    }
    stream.skip(length - comment.length);
  }
}
