import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { RunTerms } from '@/lib/unit-log/unit-runs';
import { EXPORT_FORMATS } from '../../export/export-run';
import { Refusal } from '../../refusal';
import { Service } from '../../service/service';
import { DEFAULT_SETTINGS } from '../../settings/settings';
import { logText, plainSync, tempDir } from '../../testing';
import { dltBacklog, dltFile } from '../../testing/dlt';
import { UnitFolders } from '../unit-folders/unit-folders';
import { Imports, type ImportRequest } from './imports';

function open(terms: RunTerms = {}) {
  const service = Service.open({ dataDir: tempDir(), settings: DEFAULT_SETTINGS });
  onTestFinished(() => service.close());
  const imports = new Imports(service, { qnx: '7.0', terms }, new UnitFolders(service.journal));
  const add = (content: string | Buffer, request: Partial<ImportRequest> = {}) =>
    imports.add(Readable.from([Buffer.from(content)]), { name: 'unit.log', ...request });
  return { service, journal: service.journal, add };
}

test("a log gets the service's labels and budgets, and its export keeps them and its verdict elsewhere", async () => {
  const [started, first, second, ...rest] = plainSync(3) as [string, string, string];
  const capture = dltFile(dltBacklog([started, second, first, 'MMSYNC_EVENT_MS_UPDATE(Fl', ...rest]));
  const here = open({ labels: { bench: '4', build: '1' }, budgets: { totalMs: 100 } });
  const original = here.service.run((await here.add(gzipSync(capture), { labels: { build: '2' } })).operation_id!);
  expect(original.labels).toEqual({ bench: '4', build: '2' });
  expect(original.findings.map(({ kind }) => kind)).toEqual(['rule-broken', 'budget-missed', 'incomplete']);

  const elsewhere = open({ labels: { bench: '9' }, budgets: { maxFailed: 0 } });
  const exported = await text(EXPORT_FORMATS.jsonl.write(here.journal.history, original));
  const { store, operation_id } = await elsewhere.add(exported, { labels: { ticket: 'A' } });
  const { verdict, findings, budgets, ecu, eventCount } = original;
  const labels = { bench: '4', build: '2', ticket: 'A' };
  expect(elsewhere.service.run(operation_id!)).toMatchObject({ verdict, findings, budgets, ecu, labels });
  expect(elsewhere.service.store(store).log).toMatchObject({ lines: eventCount + 1, events: eventCount, ignored: 0 });
});

test('only DLT may be larger than 512 MB', async () => {
  const { add } = open();
  const lines = [...plainSync(1), ...Array<string>(9000).fill('fix 3D, 7 satellites')];
  await expect(add(logText(lines), { size: 600 << 20 })).rejects.toThrow(/limit of 512 MB/);
  await expect(add(dltFile(dltBacklog(lines)), { size: 600 << 20 })).resolves.toMatchObject({ runs: 1 });
});

test('an import that fills the disk is taken back once there is room', async () => {
  const { journal, add } = open();
  const runs = () => journal.history.runs(undefined, { offset: 0, limit: 1 }).total;
  const full = vi.spyOn(journal, 'assertWritable').mockImplementation(() => {
    if (runs() > 0) throw new Refusal('storage', 'The disk is full.');
  });

  const log = logText(Array.from({ length: 1000 }, (_, index) => plainSync(index + 1)).flat());
  await expect(add(log)).rejects.toThrow(/full/);
  expect(runs()).toBeGreaterThan(0);
  full.mockRestore();
  await expect.poll(() => journal.overview.stores).toEqual([]);
  expect(runs()).toBe(0);
});
