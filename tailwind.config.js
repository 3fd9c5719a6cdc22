const COLOURS = ['page', 'panel', 'raised', 'line', 'edge', 'ink', 'muted', 'warn', 'bad', 'tone', 'wash'];

/** @type {import('tailwindcss').Config} */
export default {
  content: ['./{app,components}/**/*.{ts,tsx}'],
  theme: {
    extend: {
      colors: Object.fromEntries(COLOURS.map((name) => [name, `rgb(var(--${name}) / <alpha-value>)`])),
      fontFamily: { sans: ['"Inter Variable"', 'system-ui', 'sans-serif'] },
      // In steps, since a head unit may paint every frame of it on its processor.
      animation: { spin: 'spin 1s steps(8) infinite' },
      spacing: { target: 'var(--target)' },
    },
  },
};
