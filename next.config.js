/** @type {import('next').NextConfig} */
const config = {
  poweredByHeader: false,
  // `npm test` runs tsc over the whole tree; doing it again here would only slow the first start.
  typescript: { ignoreBuildErrors: true },
  turbopack: { root: import.meta.dirname },
  // No page needs it, and left on it is a route that fetches and caches files.
  images: { unoptimized: true },
  rewrites: () => ({
    beforeFiles: [
      { source: '/:kind(stores|runs)/:id', destination: '/:kind/_' },
      // A browser asks for this whenever the page names no icon, as it does for a moment in each navigation.
      { source: '/favicon.ico', destination: '/icon.svg' },
    ],
  }),
  experimental: {
    // The install folder may be read-only.
    isrFlushToDisk: false,
  },
};

export default config;
