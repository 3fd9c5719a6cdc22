// npm runs this before it packs, and after it installs from a checkout or a git URL, which hold no build.
import { ensureBuilt, ensureInstalled, isBuilt } from './checkout.js';

// The install that `npm start` makes is followed by a build of its own.
if (!process.env.SYNCSCOPE_INSTALLING && !isBuilt()) {
  ensureInstalled();
  ensureBuilt();
}
