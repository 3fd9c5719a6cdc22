// How soon the API answers a tester's questions about a large store.
import { formatCount } from '@/lib/format/numbers';
import type { FilesResponse } from '@/lib/api/library';
import { startServer } from '@/server/testing';
import { ms, scaled, stick, timed, type Table } from './case';
import { median, quantile } from './statistics';

const PATIENCE_MS = 600_000;
const QUESTIONS = 100;

export async function measure(): Promise<Table> {
  const server = await startServer({ args: [stick('100,000 tracks in 10,000 folders')] });
  const { api } = server;
  const [store] = await api.idle(PATIENCE_MS);
  const library = `/api/stores/${store?.id}`;
  const { total, files } = await api.get<FilesResponse>(`${library}/files?sort=name&limit=${QUESTIONS}`);
  const text = encodeURIComponent;
  const questions: Record<string, (round: number) => string> = {
    'explain, an indexed path': (round) => `${library}/explain?path=${text(files[round]?.path ?? '/')}`,
    'explain, an absent path': (round) => `${library}/explain?path=/Music/none/${round}.mp3`,
    'its search, a common word': () => `${library}/explain?q=grosse&limit=50`,
    'its search, one title': (round) => `${library}/explain?q=${text(files[round]?.title ?? 'none')}&limit=50`,
    'its search, no match': (round) => `${library}/explain?q=nothing${round}&limit=50`,
    'a page of changes': (round) => `/api/operations/${store?.runs[0]?.id}/changes?change=added&offset=${round * 100}`,
    'a page of files by name': (round) =>
      `${library}/files?sort=name&limit=50&offset=${Math.floor((total * round) / QUESTIONS)}`,
    'a search of files by name': () => `${library}/files?sort=name&limit=50&q=grosse`,
  };

  const table: Table = [[`At ${formatCount(total)} tracks`, 'Median', 'p95']];
  for (const [question, pathOf] of Object.entries(questions)) {
    const times: number[] = [];
    for (let round = 0; round < scaled(QUESTIONS); round += 1) {
      times.push(await timed(() => api.get(pathOf(round))));
    }
    table.push([question, ms(median(times)), ms(quantile(times, 0.95))]);
  }
  await server.close();
  return table;
}
