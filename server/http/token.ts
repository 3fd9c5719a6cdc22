import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Refusal } from '../refusal';
import { describeError } from '../system-error';

/** What fits in a header and in a cookie. */
const TOKEN = /^[!-~]{1,512}$/;

/** The token that the user chose, if any. An empty variable counts as unset; an empty flag is a mistake. */
export function chosenToken(flag: string | undefined): string | null {
  const token = flag ?? (process.env.SYNCSCOPE_TOKEN || null);
  if (token === null || TOKEN.test(token)) return token;
  const source = flag === undefined ? 'SYNCSCOPE_TOKEN' : '--token';
  throw new Refusal('bad-request', `${source} must be 1 to 512 ASCII letters, digits or signs, with no space.`);
}

/** Made once and kept in the data folder, so that a screen's cookie outlives a restart. */
export function generatedToken(dataDir: string): string {
  const path = join(dataDir, 'token');
  try {
    const kept = existsSync(path) ? readFileSync(path, 'utf8').trim() : '';
    if (TOKEN.test(kept)) return kept;
    const token = randomBytes(16).toString('hex');
    writeFileSync(path, `${token}\n`, { mode: 0o600 });
    return token;
  } catch (error) {
    throw new Refusal('storage', `Cannot keep the token in ${path}: ${describeError(error)}.`);
  }
}
