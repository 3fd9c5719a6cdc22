import { be, bytes, le, zeros, type Part } from './bytes';
import { id3Of } from './id3';
import type { Track } from './track';

const RATE = 8000;
/** 8,000 as an 80-bit float. */
const AIFF_RATE = bytes([0x40, 0x0b, 0xfa], zeros(7));

export function riffChunk(id: string, ...parts: Part[]): Buffer {
  const body = bytes(...parts);
  return bytes(id, le(4, body.length), body, zeros(body.length % 2));
}

export function aiffChunk(id: string, ...parts: Part[]): Buffer {
  const body = bytes(...parts);
  return bytes(id, be(4, body.length), body, zeros(body.length % 2));
}

export function makeWav(track: Track, ...moreChunks: Buffer[]): Buffer {
  const id3 = id3Of(track);
  return riffChunk(
    'RIFF',
    'WAVE',
    riffChunk('fmt ', le(2, 1, 1), le(4, RATE, RATE), le(2, 1, 8)),
    riffChunk('data', Buffer.alloc(Math.round(track.seconds * RATE), 0x80)),
    ...moreChunks,
    id3.length > 0 ? riffChunk('id3 ', id3) : '',
  );
}

export function makeAiff(track: Track, ...moreChunks: Buffer[]): Buffer {
  const id3 = id3Of(track);
  const samples = Math.round(track.seconds * RATE);
  return aiffChunk(
    'FORM',
    'AIFF',
    aiffChunk('COMM', be(2, 1), be(4, samples), be(2, 8), AIFF_RATE),
    aiffChunk('SSND', zeros(8 + samples)),
    ...moreChunks,
    id3.length > 0 ? aiffChunk('ID3 ', id3) : '',
  );
}
