/** mm-sync's pass bits. The playlist pass is the third, and its bit is 4. */
export const PASS = { files: 1, metadata: 2, playlists: 4 } as const;

export type PassName = keyof typeof PASS;
export type Pass = (typeof PASS)[PassName];

export const PASS_NAMES = ['files', 'metadata', 'playlists'] as const satisfies readonly PassName[];
export const PASSES: readonly Pass[] = PASS_NAMES.map((name) => PASS[name]);

export const PASS_COMPLETE_TYPE = {
  1: 'MMSYNC_EVENT_MS_1PASSCOMPLETE',
  2: 'MMSYNC_EVENT_MS_2PASSCOMPLETE',
  4: 'MMSYNC_EVENT_MS_3PASSCOMPLETE',
} as const;

export function passName(pass: Pass): PassName {
  return pass === 1 ? 'files' : pass === 2 ? 'metadata' : 'playlists';
}

/** The pass that an event of this type completes, if it completes one. */
export function passCompletedBy(type: string): Pass | undefined {
  return PASSES.find((pass) => PASS_COMPLETE_TYPE[pass] === type);
}
