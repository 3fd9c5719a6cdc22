const COLOURS = ['page', 'panel', 'raised', 'line', 'edge', 'ink', 'muted', 'warn', 'bad', 'tone', 'wash'];

/** @type {import('tailwindcss').Config} */
export default {
  content: ['./{app,components}/**/*.{ts,tsx}'],
  theme: {
    extend: {
      colors: Object.fromEntries(COLOURS.map((name) => [name, `rgb(var(--${name}) / <alpha-value>)`])),
      fontFamily: { sans: ['"Inter Variable"', 'system-ui', 'sans-serif'] },
      spacing: { target: 'var(--target)' },
    },
  },
};
