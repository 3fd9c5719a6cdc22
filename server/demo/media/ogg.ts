import { be, bytes, crcOf, le, packBits } from './bytes';
import {
  FLAC_BLOCK_SAMPLES,
  commentsOf,
  flacBlock,
  flacFrames,
  flacPicture,
  flacSamples,
  flacStreamInfo,
  vorbisComments,
} from './flac';
import type { Track } from './track';

const crc32 = crcOf(32, 0x04c11db7);
/** Common taggers fill pages to about 4 KB, so a cover spans many. */
const HEADER_PAGE_SEGMENTS = 16;
const PACKETS_PER_PAGE = 250;

/** The least that a Vorbis decoder accepts: one each of codebook, floor, residue, mapping and mode. */
// prettier-ignore
const VORBIS_SETUP = bytes('\x05vorbis', packBits(
  [8, 0], [24, 0x564342], [16, 1], [24, 2], [2, 0], [5, 0], [5, 0], [4, 0], // a codebook of two entries
  [6, 0], [16, 0], // the unused time transform
  [6, 0], [16, 1], [5, 1], [4, 0], [3, 0], [2, 0], [8, 0], [2, 0], [4, 10], [10, 512], // a floor of type 1
  [6, 0], [16, 0], [24, 0], [24, 0], [24, 0], [6, 0], [8, 0], [4, 0], // an empty residue
  [6, 0], [16, 0], [4, 0], [24, 0], // the mapping
  [6, 0], [1, 0], [32, 0], [8, 0], // the mode
  [1, 1],
));

export interface OggStream {
  headers: Buffer[];
  packets: Buffer[];
  /** The granule position after so many packets. */
  granule: (packets: number) => number;
}

function lacing(packet: Buffer): number[] {
  return [...Array<number>(Math.floor(packet.length / 255)).fill(255), packet.length % 255];
}

export function oggPages(
  stream: OggStream,
  segmentsOnPage: (page: number) => number = () => HEADER_PAGE_SEGMENTS,
): Buffer {
  const pages: Buffer[] = [];
  const addPage = (flags: number, granule: Buffer, segments: number[], body: Buffer): void => {
    const page = bytes('OggS', [0, flags], granule, le(4, 1, pages.length, 0), [segments.length], segments, body);
    page.writeUInt32LE(crc32(page), 22);
    pages.push(page);
  };
  for (const packet of stream.headers) {
    const segments = lacing(packet);
    for (let from = 0; from < segments.length;) {
      const to = from + segmentsOnPage(pages.length);
      const flags = pages.length === 0 ? 2 : Number(from > 0);
      const granule = Buffer.alloc(8, to < segments.length ? 0xff : 0);
      addPage(flags, granule, segments.slice(from, to), packet.subarray(from * 255, to * 255));
      from = to;
    }
  }
  for (let from = 0; from < stream.packets.length; from += PACKETS_PER_PAGE) {
    const packets = stream.packets.slice(from, from + PACKETS_PER_PAGE);
    const done = from + packets.length;
    addPage(
      done === stream.packets.length ? 4 : 0,
      le(8, stream.granule(done)),
      packets.flatMap(lacing),
      bytes(...packets),
    );
  }
  return Buffer.concat(pages);
}

function oggComments({ tags, cover }: Track): string[] {
  const picture = cover ? [`METADATA_BLOCK_PICTURE=${flacPicture(cover).toString('base64')}`] : [];
  return [...commentsOf(tags), ...picture];
}

export function vorbisStream(seconds: number, comments: string[]): OggStream {
  const samples = Math.round(seconds * 44100);
  return {
    headers: [
      bytes('\x01vorbis', le(4, 0), [1], le(4, 44100, 0, 32000, 0), [0xbb, 1]),
      bytes('\x03vorbis', vorbisComments(comments), [1]),
      VORBIS_SETUP,
    ],
    // The first packet only primes the decoder.
    packets: Array<Buffer>(Math.ceil(samples / 1024) + 1).fill(bytes([0])),
    granule: (packets) => Math.min(samples, (packets - 1) * 1024),
  };
}

export function makeVorbis(track: Track): Buffer {
  return oggPages(vorbisStream(track.seconds, oggComments(track)));
}

export function makeOpus(track: Track): Buffer {
  const preSkip = 312;
  const samples = Math.round(track.seconds * 48000) + preSkip;
  return oggPages({
    headers: [
      bytes('OpusHead', [1, 1], le(2, preSkip), le(4, 48000), [0, 0, 0]),
      bytes('OpusTags', vorbisComments(oggComments(track))),
    ],
    packets: Array<Buffer>(Math.ceil(samples / 960)).fill(bytes([0xf8, 0xff, 0xfe])),
    granule: (packets) => Math.min(samples, packets * 960),
  });
}

export function makeOggFlac(track: Track): Buffer {
  const samples = flacSamples(track.seconds);
  return oggPages({
    headers: [
      bytes('\x7fFLAC', [1, 0], be(2, 1), 'fLaC', flacStreamInfo(samples)),
      flacBlock(4, vorbisComments(oggComments(track)), true),
    ],
    packets: flacFrames(samples),
    granule: (packets) => Math.min(samples, packets * FLAC_BLOCK_SAMPLES),
  });
}
