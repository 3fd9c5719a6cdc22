import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SaxesParser } from 'saxes';
import { afterEach, describe, expect, test } from 'vitest';
import { EventScript, FROM_A_UNIT } from '@/lib/run/event-script';
import { TWO_STICKS_LOG, albumFiles, runCommand, tempDir, tempStore } from '../testing';
import { withResults } from './results';

const HOSTILE = '<b a="1">&amp;]]>\x01\x1b\n\udc80\uffff';
const SPELLED_OUT = '<b a="1">&amp;]]>\\x01\\x1b\\x0a\\udc80\\uffff';

/** Each suite as a strict XML parser reads it, with its cases' faults as `element: message`. */
function readJunit(path: string) {
  const suites: (Record<string, unknown> & {
    cases: Record<string, string | null>;
    properties: Record<string, string>;
  })[] = [];
  let name = '';
  const parser = new SaxesParser();
  parser.on('opentag', ({ name: tag, attributes }) => {
    const suite = suites.at(-1)!;
    if (tag === 'testsuite') suites.push({ ...attributes, cases: {}, properties: {} });
    else if (tag === 'property') suite.properties[attributes.name!] = attributes.value!;
    else if (tag === 'testcase') suite.cases[(name = attributes.name!)] = null;
    else if (attributes.message !== undefined) suite.cases[name] = `${tag}: ${attributes.message}`;
  });
  parser.write(new TextDecoder('utf-8', { fatal: true }).decode(readFileSync(path))).close();
  return suites;
}

function outputs() {
  const folder = tempDir();
  return { junit: join(folder, 'junit.xml'), report: join(folder, 'report.html') };
}

async function resultsOf(...scripts: EventScript[]) {
  const paths = outputs();
  await withResults(paths, '-', (take) => Promise.resolve(take(scripts.flatMap(({ events }) => events))));
  return { suites: readJunit(paths.junit), html: readFileSync(paths.report, 'utf8') };
}

afterEach(() => void (process.exitCode = undefined));

describe('JUnit', () => {
  test("has a case for the outcome, the rules and each budget, and a failure has its finding's message", async () => {
    const script = new EventScript(1, { budgets: { totalMs: 999, filesPassMs: 100 }, labels: { build: '7' } });
    const { suites } = await resultsOf(script.start().passes(100, 900, 1000));
    expect(suites).toMatchObject([{ tests: '4', failures: '1', errors: '0', time: '1.000' }]);
    expect(suites[0]!.properties).toEqual({ verdict: 'failed', 'label.build': '7' });
    const totalMs = `failure: ${script.run.findings[0]!.message}`;
    expect(suites[0]!.cases).toEqual({ outcome: null, 'order rules': null, filesPassMs: null, totalMs });
  });

  test('never shows as a pass what is not known', async () => {
    const closed = { type: 'SYNCSCOPE_RUN_CLOSED', data: { reason: 'The log ends.' } } as const;
    const { suites } = await resultsOf(
      new EventScript(1, FROM_A_UNIT).start().add(1, closed),
      new EventScript(2, { ...FROM_A_UNIT, budgets: { maxFailed: 0 } }).start().add(1, closed),
      new EventScript(3).start(),
    );
    expect(suites.map(({ cases }) => [cases.outcome?.split(':')[0], cases.maxFailed?.split(':')[0]])).toEqual([
      ['skipped', undefined],
      ['failure', 'failure'],
      ['error', undefined],
    ]);
  });

  test('names stay text, there and in the report', async () => {
    const script = new EventScript(1, { storeName: HOSTILE, labels: { k: HOSTILE } })
      .start()
      .progress(1, 1, 1, null, HOSTILE);
    const { suites, html } = await resultsOf(script.problem(2, [1, HOSTILE]).abort(3, 'READ', { message: HOSTILE }));
    expect(suites).toMatchObject([{ name: `${SPELLED_OUT}: Run 1`, properties: { 'label.k': SPELLED_OUT } }]);
    expect(suites[0]!.cases.outcome).toContain(SPELLED_OUT);
    expect(html).toContain('&lt;b a=&quot;1&quot;&gt;&amp;amp;');
    expect(html).not.toContain('<b ');
  });
});

test('the report stays under 2 MB whatever the runs hold, says what it left out, and puts the worst first', async () => {
  const path = `/${'"'.repeat(400)}`;
  const problems = Array.from({ length: 4000 }, (_, index) => {
    return { path, folderid: 1, pass: 2, outcome: 'failed', kind: 'damaged', reason: `Cause ${index % 20}.` } as const;
  });
  const heavy = (id: number) => {
    const script = new EventScript(id).start().add(1, { type: 'SYNCSCOPE_PROBLEMS', data: { problems } });
    for (let note = 0; note < 100; note += 1)
      script.add(note, { type: 'SYNCSCOPE_NOTE', data: { text: '"'.repeat(2000), at: note } });
    return script.abort(100, 'READ');
  };
  const sound = Array.from({ length: 1000 }, (_, index) => new EventScript(index + 1).start().passes(1, 2, 3));
  const { html } = await resultsOf(...sound, ...[1001, 1002, 1003, 1004, 1005].map(heavy));
  expect(Buffer.byteLength(html)).toBeLessThan(2_000_000);
  expect(html).toMatch(
    /<title>Failed[^]*Failed: 5 · Clean: 1,000[^]*id="run-1001"[^]*more with other reasons[^]*Left out: the details of/,
  );
});

describe('an earlier pass never stands', () => {
  test('while the command is at work, nor when it is refused', async () => {
    const paths = outputs();
    const work = () => {
      expect(readJunit(paths.junit)[0]!.cases.outcome).toMatch(/^error: Syncscope did not finish/);
      return Promise.reject(new Error('no such stick'));
    };
    await expect(withResults(paths, '-', work)).rejects.toThrow('no such stick');
    expect(readJunit(paths.junit)[0]!.cases.outcome).toMatch(/^error: .*no such stick/);
    expect(readFileSync(paths.report, 'utf8')).toContain('This report is not whole.');
  });

  test('nor when it fails for a cause that no run shows', async () => {
    process.exitCode = 1;
    const { suites } = await resultsOf(new EventScript().start().passes(1, 2, 3));
    expect(suites.map(({ errors }) => errors)).toEqual(['0', '1']);
  });
});

describe('the commands', () => {
  test('sync writes both files for a run that misses a budget, on a stick with a name that is not UTF-8', async () => {
    const { junit, report } = outputs();
    const [root, config] = [tempStore(albumFiles(1, 2)), join(tempDir(), 'rig.json')];
    writeFileSync(Buffer.concat([Buffer.from(`${root}/<caf`), Buffer.from([0xe9, 1]), Buffer.from('>.mp3')]), '');
    writeFileSync(config, JSON.stringify({ budgets: { maxFailed: 0 } }));
    const args = ['--data', tempDir(), '--config', config, '--junit', junit, '--report', report, '--label', 'build=7'];
    expect((await runCommand(['sync', root, ...args])).code).toBe(1);
    expect(readJunit(junit)).toMatchObject([
      {
        properties: { 'label.build': '7' },
        cases: { outcome: null, maxFailed: expect.stringMatching(/^failure: .*1 against/) },
      },
    ]);
    expect(readFileSync(report, 'utf8')).toMatch(/1 failed[^]*&lt;caf[^]*3 added[^]*Track 1.mp3/);
  });

  test('check writes a suite for each operation', async () => {
    const { junit } = outputs();
    expect((await runCommand(['check', '-', '--junit', junit], { input: TWO_STICKS_LOG })).code).toBe(1);
    expect(readJunit(junit).map(({ cases }) => cases.outcome)).toEqual([
      null,
      expect.stringMatching(/^failure: Read error/),
    ]);
  });

  test('a path that cannot be written is refused before the sync starts', async () => {
    const data = join(tempDir(), 'data');
    const { code, stderr } = await runCommand([
      'sync',
      tempStore(),
      '--data',
      data,
      '--report',
      join(data, 'no/report.html'),
    ]);
    expect([code, existsSync(data)]).toEqual([2, false]);
    expect(stderr).toMatch(/Cannot write .*report.html \(--report\)/);
  });

  test('nothing is written into the stick, or over the input or the other file', async () => {
    const [root, { junit }] = [tempStore(), outputs()];
    const work = () => Promise.resolve();
    await expect(withResults({ junit: join(root, 'out.xml') }, root, work)).rejects.toThrow(
      /never writes to a mediastore/,
    );
    await expect(withResults({ junit }, junit, work)).rejects.toThrow(/which is the input/);
    await expect(withResults({ junit, report: junit }, '-', work)).rejects.toThrow(/which is --junit/);
    expect([readdirSync(root), existsSync(junit)]).toEqual([[], false]);
  });
});
