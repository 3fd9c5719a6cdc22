import fc from 'fast-check';
import { expect, it } from 'vitest';
import { inNaturalOrder } from './natural-order';

it('sorts numbers by value and letters without their case, from any starting order', () => {
  const sorted = [
    '!',
    '0',
    '01',
    '1',
    '1 a',
    '2',
    '010',
    '10b',
    '99',
    '100000000000000000001',
    'A',
    'a',
    'a1',
    'B2',
    'b10',
    'é',
  ];
  const shuffled = fc.shuffledSubarray(sorted, { minLength: sorted.length });
  fc.assert(
    fc.property(shuffled, (names) => void expect(inNaturalOrder(names, (name) => name)).toEqual(sorted)),
    { seed: 1 },
  );
});
