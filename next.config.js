/** @type {import('next').NextConfig} */
const config = {
  poweredByHeader: false,
  // `npm test` runs tsc over the whole tree; doing it again here would only slow the first start.
  typescript: { ignoreBuildErrors: true },
  turbopack: { root: import.meta.dirname },
  // No page needs it, and left on it is a route that fetches and caches files.
  images: { unoptimized: true },
  // The install folder may be read-only.
  experimental: { isrFlushToDisk: false },
};

export default config;
