// `npm run build`, and npm's `prepare`: a checkout or a git URL holds no build. With --server, leaves the pages alone.
import { buildServer, ensureReady } from './builds.js';

await (process.argv.includes('--server') ? buildServer() : ensureReady());
