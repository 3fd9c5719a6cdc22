import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { EngineRig, tempStore } from '../../testing';
import { emptyApp } from '../empty-app';
import { folderRoutes } from './folders';

const root = tempStore({ 'CD 10/': '', 'cd 9/': '', 'A & B/': '', '.cache/': '', 'lost+found/': '', 'a.mp3': '' });

async function get(query: Record<string, string>, readOnly = false) {
  const app = emptyApp().route('/', folderRoutes(new EngineRig({}, { readOnly }).service));
  const answer = await app.request(`/?${new URLSearchParams(query)}`);
  return { status: answer.status, body: (await answer.json()) as unknown };
}

it('pages the subfolders that are worth syncing, in natural order', async () => {
  expect((await get({ path: `${root}/cd 9/..`, offset: '1', limit: '1' })).body).toMatchObject({
    path: root,
    parent: dirname(root),
    folders: [{ name: 'cd 9', path: join(root, 'cd 9'), isMount: false }],
    total: 3,
    places: expect.arrayContaining([{ name: 'Home', path: homedir(), kind: 'home' }]),
  });
  expect((await get({ path: '/' })).body).toMatchObject({ parent: null });
});

it.each(['a.mp3', 'none', 'a\0b'])('refuses %j, which is no folder', async (name) => {
  expect(await get({ path: join(root, name) })).toMatchObject({ status: 400, body: { error: { code: 'bad-path' } } });
});

it('shows nothing under --read-only', async () => {
  expect(await get({ path: root }, true)).toMatchObject({ status: 403, body: { error: { code: 'read-only' } } });
});
