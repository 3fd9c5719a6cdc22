import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const TESTS = ['**/*.test.{ts,tsx}', 'e2e/**'];
const folder = (name) => `^(@/|(\\.\\./)+)${name}(/|$)`;
const BANS = {
  server: { regex: folder('server'), message: 'Only the server imports server/. Go through the HTTP API.' },
  views: { regex: folder('(components|app)'), message: 'Only views import components/ and app/.' },
  node: { regex: '^(node:|better-sqlite3$)', message: 'This code runs in the browser.' },
  react: { regex: '^(react|react-dom|next)(/|$)', message: 'lib/ is shared with the server and knows no React.' },
  http: {
    regex: `${folder('(server/)?(http|cli)')}|^(hono|@hono/.*|socket\\.io|next|node:https?)$`,
    message: 'The engine and the journal know nothing of HTTP or the command line.',
  },
};
const SQLITE_PACKAGE = {
  name: 'better-sqlite3',
  allowTypeImports: true,
  message: 'Import server/sqlite/driver, which picks the version that suits this Node.',
};
const boundary = (files, ...patterns) => ({
  files,
  ignores: TESTS,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['.next', 'dist', 'test-results', 'playwright-report', 'coverage', 'next-env.d.ts'] },
  js.configs.recommended,
  {
    files: ['**/*.{ts,tsx}', 'scripts/**/*.js'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      'no-undef': 'off',
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: TESTS,
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: TESTS,
    extends: [tseslint.configs.disableTypeChecked],
    rules: { '@typescript-eslint/no-non-null-assertion': 'off' },
  },
  {
    files: ['app/**', 'components/**'].map((path) => `${path}/*.{ts,tsx}`),
    extends: [reactHooks.configs.flat.recommended],
  },
  {
    files: ['**/*.ts'],
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { paths: [SQLITE_PACKAGE] }],
    },
  },
  boundary(['app/**/*.{ts,tsx}', 'components/**/*.{ts,tsx}'], BANS.server, BANS.node),
  boundary(['lib/**/*.ts'], BANS.server, BANS.views, BANS.node, BANS.react),
  boundary(['server/**/*.ts'], BANS.views),
  boundary(['server/{engine,journal}/**/*.ts'], BANS.views, BANS.http),
);
