import { PASSES } from '@/lib/events/passes';
import { PASS_LABEL } from '@/lib/run/words';
import type { Option } from './fields';

export const PASS_OPTIONS: Option[] = [
  ['', 'All passes'],
  ...PASSES.map((pass): Option => [String(pass), PASS_LABEL[pass]]),
];
