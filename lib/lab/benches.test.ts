import { expect, test } from 'vitest';
import type { Condition } from '../run/status';
import { benchCondition, filterBenches, worstBenchFirst, type Bench } from './benches';
import type { BenchStore } from './messages';

function bench(name: string, conditions: Condition[], rest: Partial<Bench> = {}): Bench {
  const stores = conditions.map(
    (gravest) => ({ name: 'Café', gravest, labels: { build: '4711' } }) as unknown as BenchStore,
  );
  return { name, online: true, silentMs: null, url: null, problem: null, stores, ...rest };
}

const LAB = [
  bench('rig 10', ['clean', 'removed']),
  bench('rig 9', ['clean', 'syncing']),
  bench('empty', []),
  bench('unsynced', ['clean', 'idle']),
  bench('twin', ['clean'], { problem: 'Another live bench has this name.' }),
  bench('dead', ['clean'], { online: false }),
  bench('dead and failed', ['failed'], { online: false }),
  bench('broken', ['warnings', 'failed', 'clean']),
];

test('a bench is clean only when it is heard from and all its stores are, and the worst come first', () => {
  expect(worstBenchFirst(LAB).map((it) => `${it.name}: ${benchCondition(it)}`)).toEqual([
    'broken: failed',
    'dead and failed: disconnected',
    'dead: disconnected',
    'twin: warnings',
    'empty: idle',
    'rig 9: syncing',
    'rig 10: clean',
    'unsynced: idle',
  ]);
});

test('filters go by condition, and by words in names and labels', () => {
  const names = (show: string, text: string) => filterBenches(LAB, show, text).map(({ name }) => name);
  expect(names('clean', '')).toEqual(['rig 10']);
  expect(names('trouble', 'DEAD')).toEqual(['dead', 'dead and failed']);
  expect(names('', 'rig cafe\u0301 build=4711')).toEqual(['rig 10', 'rig 9']);
  expect(names('', 'build=4712')).toEqual([]);
});
