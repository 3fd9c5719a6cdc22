import { afterEach, expect, test, vi } from 'vitest';
import { labAddress, planBench } from './address';

afterEach(() => vi.unstubAllEnvs());

test('a lab is shown without its password, and may come from the environment', () => {
  vi.stubEnv('SYNCSCOPE_LAB', 'rediss://qa:hush%2F@lab.example:6380/2');
  expect(labAddress(undefined)?.shown).toBe('rediss://lab.example:6380/2');
  expect(labAddress('redis://[::1]')?.shown).toBe('redis://[::1]');
});

test.each([
  '',
  'lab:6379',
  'http://:hush@lab',
  'redis://:hush@',
  'redis://:hu/sh@lab',
  'redis://qa:12#hush@lab',
  'redis://:hush%@lab',
  'redis://lab?password=hush',
])('%j is refused, and not repeated', (url) => {
  expect(() => labAddress(url)).toThrow(/^--lab must be redis:(?!.*(hush|sh@))/);
});

test('a bench needs a lab and a name, and publishes no secret of its public URL', () => {
  vi.stubEnv('SYNCSCOPE_LAB', '');
  const lab = 'redis://lab';
  expect(planBench({})).toBeNull();
  expect(() => planBench({ bench: 'rig' })).toThrow(/need a lab/);
  expect(() => planBench({ lab })).toThrow(/needs --bench/);
  for (const bench of ['', '..', 'a/b', 'a\nb', 'x'.repeat(65)])
    expect(() => planBench({ lab, bench })).toThrow(/--bench/);
  expect(() => planBench({ lab, bench: 'rig', publicUrl: 'rig:3000' })).toThrow(/http:\/\//);
  const publicUrl = 'https://qa:hush@rig.example/?token=hush#hush';
  expect(planBench({ lab, bench: 'rig', publicUrl })?.publicUrl).toBe('https://rig.example');
});
