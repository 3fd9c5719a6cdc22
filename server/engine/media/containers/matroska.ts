import { Damage, ifIntact, type FileWindow } from '../file-window';
import type { Findings } from '../findings';
import { fieldNamed } from '../tags/field-names';
import type { AudioMetadata, VideoMetadata } from '../types';
import { Fields, elementAt, widthAt, type Element } from '../structure/ebml';

// prettier-ignore
export const MATROSKA_IDS = {
  segment: 0x18538067,
  seekHead: 0x114d9b74, seek: 0x4dbb, seekPosition: 0x53ac,
  info: 0x1549a966, timestampScale: 0x2ad7b1, duration: 0x4489, title: 0x7ba9,
  tracks: 0x1654ae6b, trackEntry: 0xae, trackType: 0x83, trackUid: 0x73c5,
  video: 0xe0, pixelWidth: 0xb0, pixelHeight: 0xba, projection: 0x7670, poseRoll: 0x7675,
  contentEncodings: 0x6d80, contentEncoding: 0x6240, contentEncryption: 0x5035,
  audio: 0xe1, samplingFrequency: 0xb5, outputSamplingFrequency: 0x78b5,
  cluster: 0x1f43b675, timestamp: 0xe7, simpleBlock: 0xa3, blockGroup: 0xa0,
  attachments: 0x1941a469,
  tags: 0x1254c367, tag: 0x7373, simpleTag: 0x67c8, tagName: 0x45a3, tagString: 0x4487,
  targets: 0x63c0, targetTypeValue: 0x68ca, targetTrackUid: 0x63c5, chapterUid: 0x63c4, attachmentUid: 0x63c6,
} as const;

const ID = MATROSKA_IDS;
const VIDEO_TRACK = 1;
const AUDIO_TRACK = 2;
const TRACK_LEVEL = 30;
const LAST_CLUSTER_REACH = 8 * 1024 * 1024;
const MAX_SECTIONS = 256;
const MAX_TRACKS = 128;

/** The top-level elements by id: those before the first cluster, and those that an index points to. */
function findSections(file: FileWindow, segment: Element): Map<number, Element> {
  const sections = new Map<number, Element>();
  const indexes: Element[] = [];
  const keep = (element: Element | null): void => {
    if (!element || element.end > file.size) return;
    if (element.id === ID.seekHead && indexes.length < 2) indexes.push(element);
    if (!sections.has(element.id)) sections.set(element.id, element);
  };
  let element = elementAt(file, segment.body, segment.end);
  for (let count = 0; element && element.id !== ID.cluster && count < MAX_SECTIONS; count++) {
    keep(element);
    element = elementAt(file, element.end, segment.end);
  }
  for (const index of indexes) {
    const positions = new Fields(file, index).groups(ID.seek).map((seek) => seek.integer(ID.seekPosition));
    for (const position of positions.slice(0, 16)) keep(elementAt(file, segment.body + position, segment.end));
  }
  return sections;
}

function readTags(tags: Fields[], found: Findings): void {
  const levelOf = (tag: Fields): number => tag.group(ID.targets).integer(ID.targetTypeValue);
  // Where the track has tags of its own, those of a higher level describe its album.
  const hasTrackLevel = tags.some((tag) => levelOf(tag) === TRACK_LEVEL);
  for (const tag of tags) {
    const targets = tag.group(ID.targets);
    if (targets.integer(ID.chapterUid) || targets.integer(ID.attachmentUid)) continue;
    const isAlbum = hasTrackLevel && levelOf(tag) !== TRACK_LEVEL;
    for (const entry of tag.groups(ID.simpleTag)) {
      let field = fieldNamed(entry.text(ID.tagName));
      if (isAlbum && field === 'title') field = 'album';
      else if (isAlbum && field === 'artist') field = 'albumArtist';
      else if (isAlbum && field === 'track') field = 'disc';
      if (field) found.offer(field, entry.text(ID.tagString));
    }
  }
}

/** A cover that a converter turned into a track of one frame, by the length that muxers note for each track. */
function isArtwork(track: Fields, tags: Fields[]): boolean {
  return tags
    .filter((tag) => tag.group(ID.targets).integer(ID.targetTrackUid) === track.integer(ID.trackUid))
    .flatMap((tag) => tag.groups(ID.simpleTag))
    .some((entry) => entry.text(ID.tagName) === 'DURATION' && entry.text(ID.tagString).startsWith('00:00:00.0'));
}

function isEncrypted(track: Fields): boolean {
  const encodings = track.group(ID.contentEncodings).groups(ID.contentEncoding);
  return encodings.some(({ elements }) => elements.some(({ id }) => id === ID.contentEncryption));
}

/** The format's own field turns anticlockwise. FFmpeg before 6.1 wrote a tag instead, which turns clockwise. */
function rotationOf(video: Fields, tags: Fields[]): number {
  const tag = tags.flatMap((it) => it.groups(ID.simpleTag)).find((entry) => entry.text(ID.tagName) === 'ROTATE');
  return -video.group(ID.projection).float(ID.poseRoll) || Number(tag?.text(ID.tagString) ?? 0);
}

/** The time of the last block. A browser's or a camera's live recording states no duration. */
function lastTimestamp(file: FileWindow, found: Findings): number {
  let timestamp = 0;
  file.findLast('\x1f\x43\xb6\x75', file.size, LAST_CLUSTER_REACH, (position) => {
    const outer = elementAt(file, position, file.size);
    if (!outer) return false;
    const cluster = new Fields(file, outer);
    // The timestamp comes first, or after a checksum; anything else is a chance match inside a frame.
    if (!cluster.elements.slice(0, 2).some(({ id }) => id === ID.timestamp)) return false;
    if (outer.end > file.size) found.markCutOff();
    let latest = 0;
    for (const element of cluster.elements) {
      const block = element.id === ID.blockGroup ? elementAt(file, element.body, element.end) : element;
      if (!block || (element.id !== ID.simpleBlock && element.id !== ID.blockGroup)) continue;
      latest = Math.max(latest, (file.u16be(block.body + widthAt(file, block.body)) << 16) >> 16);
    }
    timestamp = cluster.integer(ID.timestamp) + latest;
    return true;
  });
  return timestamp;
}

/** MKV, MKA and WebM. */
export function readMatroska(file: FileWindow, start: number, found: Findings): AudioMetadata | VideoMetadata {
  let segment = elementAt(file, start, file.size);
  while (segment && segment.id !== ID.segment) segment = elementAt(file, segment.end, file.size);
  const sections = segment ? findSections(file, segment) : new Map<number, Element>();
  const tracks = new Fields(file, sections.get(ID.tracks)).groups(ID.trackEntry).slice(0, MAX_TRACKS);
  const sound = tracks.find((track) => track.integer(ID.trackType) === AUDIO_TRACK)?.group(ID.audio);
  const tags = new Fields(file, sections.get(ID.tags)).groups(ID.tag);
  const video = tracks
    .find((track) => track.integer(ID.trackType) === VIDEO_TRACK && !(sound && isArtwork(track, tags)))
    ?.group(ID.video);
  if (!video && !sound) throw new Damage('Its Matroska headers are cut off, or list neither sound nor video.');

  if (segment && segment.end > file.size) found.markCutOff();
  if (tracks.some(isEncrypted)) found.markProtected();
  const info = new Fields(file, sections.get(ID.info));
  found.offer('title', info.text(ID.title));
  readTags(tags, found);
  const tickSeconds = (info.integer(ID.timestampScale) || 1e6) / 1e9;
  let seconds = info.float(ID.duration) * tickSeconds;
  if (!seconds) ifIntact(() => (seconds = lastTimestamp(file, found) * tickSeconds));
  if (video)
    return found.asVideo(seconds, video.integer(ID.pixelWidth), video.integer(ID.pixelHeight), rotationOf(video, tags));

  const attachments = sections.get(ID.attachments);
  const soundBytes = file.size - (attachments ? attachments.end - attachments.body : 0);
  const sampleRate = sound?.float(ID.outputSamplingFrequency) || sound?.float(ID.samplingFrequency) || 8000;
  return found.asAudio(seconds, (soundBytes * 8) / seconds, sampleRate);
}
