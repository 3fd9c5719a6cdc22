import { createServer } from 'node:http';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { tempStore } from '../testing';
import { staticFiles } from './static-files';

test('built files go out gzipped to those who take it, and any other path is left to Next.js', async () => {
  const answer = staticFiles(tempStore({ 'chunks/a.js': 'let a;', 'chunks/a.js.map': '{}' }));
  const server = createServer((request, response) => answer(request, response) || response.writeHead(404).end());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const ask = async (name: string, encodings: string) => {
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/_next/static/chunks/${name}`;
    const response = await fetch(url, { headers: { 'Accept-Encoding': encodings } });
    return [response.status, response.headers.get('content-encoding'), await response.text()];
  };

  expect(await ask('a.js', 'br, gzip;q=0.5')).toEqual([200, 'gzip', expect.stringContaining('let a;')]);
  expect(await ask('a.js', 'gzip;q=0, identity')).toEqual([200, null, expect.stringContaining('let a;')]);
  expect(await ask('a.js.map', 'gzip')).toEqual([404, null, '']);
});
