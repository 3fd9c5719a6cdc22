// Checks the flags that name a lab and a bench. No message repeats a URL, which may hold a password or a token.
import { BENCH_NAME } from '@/lib/lab/messages';
import { Refusal } from '../refusal';
import { isDecodable } from '../text/percent-encoding';

export interface LabAddress {
  /** With the password. */
  url: string;
  /** Fit to print. */
  shown: string;
}

export interface BenchOptions {
  lab?: string;
  bench?: string;
  publicUrl?: string;
}

export interface BenchPlan {
  lab: LabAddress;
  name: string;
  /** Null unless the user gave it. */
  publicUrl: string | null;
}

/** From `--lab`, or else from SYNCSCOPE_LAB. An empty variable counts as unset. */
export function labAddress(flag: string | undefined): LabAddress | null {
  const text = flag ?? (process.env.SYNCSCOPE_LAB || null);
  if (text === null) return null;
  const url = URL.parse(text);
  const isValid =
    url &&
    /^rediss?:$/.test(url.protocol) &&
    url.hostname !== '' &&
    // A / ? or # in a password makes its start pass for the port, and its end for the path.
    /^(\/\d*)?$/.test(url.pathname + url.search + url.hash) &&
    isDecodable(url.username + url.password);
  if (isValid) return { url: url.href, shown: `${url.protocol}//${url.host}${url.pathname}` };
  throw new Refusal(
    'bad-request',
    `${flag === undefined ? 'SYNCSCOPE_LAB' : '--lab'} must be redis://[[USER]:PASSWORD@]HOST[:PORT][/DB], or the same with rediss://. In a password, write / ? # and % as %2F, %3F, %23 and %25.`,
  );
}

/** Null for a Syncscope that is in no lab. */
export function planBench({ lab: flag, bench: name, publicUrl }: BenchOptions): BenchPlan | null {
  const lab = labAddress(flag);
  if (!lab) {
    if (name === undefined && publicUrl === undefined) return null;
    throw new Refusal('bad-request', '--bench and --public-url need a lab: give --lab, or set SYNCSCOPE_LAB.');
  }
  if (name === undefined) throw new Refusal('bad-request', `A bench of the lab at ${lab.shown} needs --bench NAME.`);
  if (!BENCH_NAME.test(name)) {
    const rule = 'starts with a letter or a digit, and has up to 64 characters, with no slash or control character';
    throw new Refusal('bad-request', `The name for --bench ${rule}.`);
  }
  return { lab, name, publicUrl: publicUrl === undefined ? null : withoutSecrets(publicUrl) };
}

function withoutSecrets(text: string): string {
  const url = URL.parse(text);
  if (url && /^https?:$/.test(url.protocol)) return url.origin + url.pathname.replace(/\/+$/, '');
  throw new Refusal('bad-request', '--public-url must start with http:// or https://, and name a host.');
}
