import type { AudioMetadata } from '../media/types';
import type { Reply } from './protocol';

type Text = string | null;
type Amount = number | null;

/** A track's reading without the names of its fields, which would triple the cost of posting it. */
type Track = ['track', Text, Text, Text, Text, Text, Amount, Amount, Amount, Amount, Amount, Amount];

/** A reply on its way between the threads. */
export type PostedReply = Reply | Track;

function packTrack(audio: AudioMetadata): Track {
  const { title, artist, albumArtist, album, genre, year, disc, track, durationMs, bitrate, sampleRate } = audio;
  return ['track', title, artist, albumArtist, album, genre, year, disc, track, durationMs, bitrate, sampleRate];
}

export function pack(reply: Reply): PostedReply {
  return reply[0] === 'reading' && reply[1].kind === 'audio' ? packTrack(reply[1]) : reply;
}

export function unpack(posted: PostedReply): Reply {
  if (posted[0] !== 'track') return posted;
  const [, title, artist, albumArtist, album, genre, year, disc, track, durationMs, bitrate, sampleRate] = posted;
  return [
    'reading',
    { kind: 'audio', title, artist, albumArtist, album, genre, year, disc, track, durationMs, bitrate, sampleRate },
  ];
}
