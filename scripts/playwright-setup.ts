import { ensureReady } from './builds.js';

/** Playwright's global set-up: each test starts the built server. */
export default ensureReady;
