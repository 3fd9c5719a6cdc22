import { expect, test } from 'vitest';
import { findSteps } from './steps';

const SERIES = 400;
const anyChange = () => true;

/** Series of 60 builds around 1 s, with normal noise of 10%. */
function seeded(seed: number) {
  const random = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  const noise = () => 1 + 0.1 * Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  const builds = (level: (build: number) => number) =>
    Array.from({ length: 60 }, (_, build) => 1000 * level(build) * noise());
  const share = (holds: (index: number) => boolean) =>
    Array.from({ length: SERIES }, (_, index) => index).filter(holds).length / SERIES;
  return { builds, share };
}

test.each([1.3, 0.7])('names a lasting step to %f times the level within one build, 9 times in 10', (factor) => {
  const { builds, share } = seeded(4711);
  const named = share((index) => {
    const at = 5 + (index % 51);
    const steps = findSteps(
      builds((build) => (build < at ? 1 : factor)),
      anyChange,
    );
    return steps.length === 1 && Math.abs(steps[0]!.index - at) <= 1;
  });
  expect(named).toBeGreaterThanOrEqual(0.9);
});

test.each([1, 1.3, 2, 50])('noise with one build at %f times the level has a step at most 1 time in 20', (factor) => {
  const { builds, share } = seeded(815);
  const withOutlier = (index: number) => builds((build) => (build === index % 60 ? factor : 1));
  expect(share((index) => findSteps(withOutlier(index), anyChange).length > 0)).toBeLessThanOrEqual(0.05);
});

const level = (count: number, value: number) => Array<number>(count).fill(value);

test('names a step up and the step back, each with its levels', () => {
  expect(findSteps([...level(20, 100), ...level(10, 200), ...level(20, 100)], anyChange)).toEqual([
    { index: 20, before: 100, after: 200 },
    { index: 30, before: 200, after: 100 },
  ]);
});

test('a new level is a step once three builds hold it', () => {
  const found = [0, 1, 2, 3].map((count) => findSteps([...level(20, 100), ...level(count, 200)], anyChange).length);
  expect(found).toEqual([0, 0, 0, 1]);
  expect(findSteps([], anyChange)).toEqual([]);
});
