// Installs the committed tree outside the checkout, in each way that a user can, and runs the demo from each install.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { FilesResponse } from '@/lib/api/library';
import { PACKAGE_ROOT } from '@/server/package-root';
import { ApiClient, EventCollector, tempDir, until } from '@/server/testing';

const GIT_URL = `git+${pathToFileURL(PACKAGE_ROOT).href}`;
const NPM_INSTALL = ['install', '--no-audit', '--no-fund'];

interface Install {
  command: string;
  /** The package's folder. */
  installed: string;
}

/** Each way installs into an empty folder. */
const WAYS: Record<string, (into: string) => Install> = {
  tarball(into) {
    const clone = tempDir();
    run('git', ['clone', '--quiet', PACKAGE_ROOT, '.'], clone);
    return installPacked('.', clone, into);
  },
  git(into) {
    writeFileSync(join(into, 'package.json'), '{ "private": true }\n');
    run('npm', [...NPM_INSTALL, GIT_URL], into);
    return { command: join(into, 'node_modules/.bin/syncscope'), installed: join(into, 'node_modules/syncscope') };
  },
  // `npm install --global GIT_URL` hands --global on to the install that prepares the clone, and trips over the result.
  'git-global': (into) => installPacked(GIT_URL, tempDir(), into),
};

function installPacked(source: string, cwd: string, into: string): Install {
  run('npm', ['pack', '--loglevel=warn', source], cwd);
  const tarball = readdirSync(cwd).find((name) => name.endsWith('.tgz'));
  assert(tarball, 'npm pack made no tarball');
  run('npm', [...NPM_INSTALL, '--global', '--prefix', into, join(cwd, tarball)], into);
  return { command: join(into, 'bin/syncscope'), installed: join(into, 'lib/node_modules/syncscope') };
}

function run(program: string, args: string[], cwd: string): void {
  // Under `npm run`, these would point the inner npm back at the checkout.
  const env = { ...process.env, npm_config_local_prefix: undefined, INIT_CWD: undefined };
  execFileSync(program, args, { cwd, env, stdio: ['ignore', 2, 2] });
}

async function checkDemo(command: string): Promise<void> {
  const env = { ...process.env, XDG_DATA_HOME: tempDir(), HOME: tempDir(), SYNCSCOPE_TOKEN: '' };
  const child = spawn(command, ['--port', '0'], { cwd: tempDir(), env, stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  let output = '';
  child.stdout.setEncoding('utf8').on('data', (text: string) => (output += text));
  try {
    const url = await until('the URL', () => /(http:\/\/\S+)\s/.exec(output)?.[1]);
    await checkPages(new ApiClient(url));
    await checkSync(new ApiClient(url));
  } finally {
    child.kill();
  }
  assert.deepEqual(await exited, [0, null], 'SIGTERM did not end it cleanly');
}

async function checkPages(api: ApiClient): Promise<void> {
  for (const path of ['/', '/stores/any', '/runs/1', '/compare', '/kiosk']) {
    const page = await api.request('GET', path);
    assert.equal(page.status, 200, path);
    const assets = new Set(page.text.match(/\/_next\/static\/[^"\\]+/g));
    assert(assets.size > 0, `${path} loads no script`);
    for (const asset of assets) assert.equal((await api.request('GET', asset)).status, 200, asset);
  }
}

async function checkSync(api: ApiClient): Promise<void> {
  const socket = await EventCollector.connect(api.url);
  const { store } = await socket.waitFor('MMSYNC_EVENT_MS_SYNCCOMPLETE').finally(() => socket.close());
  const { files } = await api.get<FilesResponse>(`/api/stores/${store}/files?kind=audio`);
  assert(
    files.some(({ artist }) => artist !== null),
    'the demo indexed no tags',
  );
}

function changedSince(folder: string, time: number): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return names.filter((name) => statSync(join(folder, name)).mtimeMs > time);
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(WAYS);
for (const name of chosen) {
  const install = WAYS[name];
  assert(install, `Choose from ${Object.keys(WAYS).join(', ')}.`);
  const { command, installed } = install(tempDir());
  const installedAt = Date.now();
  await checkDemo(command);
  assert.deepEqual(changedSince(installed, installedAt), [], 'it wrote to its install folder');
  console.log(`${name}: installed, and served the demo from another folder.`);
}
