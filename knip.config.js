/** @type {import('knip').KnipConfig} */
export default {
  // Besides what package.json and the tools' own settings name.
  entry: [
    'server/cli/main.ts',
    'server/**/*-{thread,process}.ts',
    'bench/{*.bench,cold-device}.ts',
    'scripts/{check-client-scripts.js,check-cycles.js,install-programs.ts}',
  ],
  ignoreBinaries: ['flock', 'mount', 'unshare'],
};
