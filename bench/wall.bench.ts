// One wall, a real broker and a browser at 1920 × 1080. The benches are real journals and publishers in this process.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { launchBrowser } from '@/e2e/browser';
import { formatCount } from '@/lib/format/numbers';
import type { BenchRunsResponse } from '@/lib/lab/benches';
import { until, type TestServer } from '@/server/testing';
import { TestBroker, startWall } from '@/server/testing/broker';
import { SimulatedBench } from '@/server/testing/broker-bench';
import { findProgram } from '@/server/testing/programs';
import { mb, ms, scaled, type Table } from './case';
import { memoryMb } from './process-memory';
import { median, quantile } from './statistics';

const BENCHES = 200;
const STORES = ['usb0', 'usb1', 'sd0', 'sd1'];
const PAST_RUNS = 100;
const CHANGES = 100;
const PROGRESS_MS = 250;
const PATIENCE_MS = 300_000;

export async function measure(): Promise<Table> {
  const redis = findProgram('redis-server');
  if (redis === null) return [['A wall'], ['not run']];
  const broker = await TestBroker.start(redis);
  const benches: SimulatedBench[] = [];
  while (benches.length < scaled(BENCHES)) {
    const bench = new SimulatedBench(broker, `bench-${benches.length + 1}`, STORES);
    for (let run = 0; run < PAST_RUNS; run += 1) bench.finish(STORES[run % STORES.length] ?? '', 'clean');
    benches.push(bench);
    await sleep(0);
  }
  // Every fourth bench is syncing throughout.
  const syncs = benches.filter((_, index) => index % 4 === 0).map((bench) => bench.begin('sd1'));
  const progress = setInterval(() => syncs.forEach((moveOn) => moveOn()), PROGRESS_MS);
  const [wall, browser] = await Promise.all([startWall(broker), launchBrowser()]);
  try {
    const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
    await page.goto(`${wall.url}/wall`);
    for (const { name } of benches) await until(`the runs of ${name}`, () => hasPast(wall, name), PATIENCE_MS);
    const delays: number[] = [];
    for (const bench of benches.slice(0, scaled(CHANGES))) delays.push(await timeFailure(page, bench));
    await wall.api.get('/api/trends');
    const brokerBytes = /used_memory:(\d+)/.exec(await broker.command<string>('INFO', 'memory'))?.[1];
    return [
      ['A wall', 'Runs', 'Change on screen, median', 'p95', "Wall's peak memory", "Broker's data"],
      [
        `${benches.length} benches of ${STORES.length} stores`,
        formatCount(benches.length * PAST_RUNS),
        ms(median(delays)),
        ms(quantile(delays, 0.95)),
        mb(memoryMb(wall, 'VmHWM')),
        mb(Number(brokerBytes) / 2 ** 20),
      ],
    ];
  } finally {
    clearInterval(progress);
    await Promise.all([browser.close(), wall.close(), ...benches.map((bench) => bench.close())]);
    await broker.kill();
  }
}

async function hasPast({ api }: TestServer, bench: string): Promise<boolean> {
  return (await api.request<BenchRunsResponse>('GET', `/api/benches/${bench}/runs?limit=1`)).body.total === PAST_RUNS;
}

/** From a run's abort in the bench's journal to the frame in which its tile says so. */
async function timeFailure(page: Page, bench: SimulatedBench): Promise<number> {
  // Out of step with the bench, the wall and the page, which all work in rounds.
  await sleep(Math.random() * 300);
  const start = Date.now();
  bench.finish('usb0', 'failed');
  const shown = await page.waitForFunction(
    (name) => document.querySelector(`article[aria-label="${name}"]`)?.textContent.includes('Failed') && Date.now(),
    bench.name,
  );
  return Number(await shown.jsonValue()) - start;
}
