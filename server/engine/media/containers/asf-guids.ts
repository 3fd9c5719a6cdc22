/** The GUIDs of ASF (WMA and WMV), in hexadecimal, in the order of their bytes in a file. */
export const ASF_GUIDS = {
  header: '3026b2758e66cf11a6d900aa0062ce6c',
  data: '3626b2758e66cf11a6d900aa0062ce6c',
  file: 'a1dcab8c47a9cf118ee400c00c205365',
  stream: '9107dcb7b7a9cf118ee600c00c205365',
  extendedStream: 'cba5e61472c632438399a96952065b5a',
  headerExtension: 'b503bf5f2ea9cf118ee300c00c205365',
  content: '3326b2758e66cf11a6d900aa0062ce6c',
  extendedContent: '40a4d0d207e3d21197f000a0c95ea850',
  metadata: 'eacbf8c5af5b77488467aa8c44fa4cca',
  metadataLibrary: '941c23449894d149a1411d134e457054',
  audioMedia: '409e69f84d5bcf11a8fd00805f5c442b',
  videoMedia: 'c0ef19bc4d5bcf11a8fd00805f5c442b',
  noErrorCorrection: '0057fb20555bcf11a8fd00805f5c442b',
  reserved: '11d2d3abbaa9cf118ee600c00c205365',
} as const;
