import type { ReactNode } from 'react';
import { CONDITION_LABEL, type Condition } from '@/lib/run/status';
import { CONDITION_LOOKS } from '../status/verdict';
import { cx } from '../ui/classes';

interface ConditionMarkProps {
  condition: Condition;
  /** In the place of the usual word. */
  word?: string;
  /** Keeps the word for screen readers alone. */
  wordless?: boolean;
  className?: string;
}

/** A condition's shape, word and colour at the size of the text around it, for screens that are read from afar. */
export function ConditionMark({ condition, word, wordless, className }: ConditionMarkProps): ReactNode {
  const { icon: Icon, tone } = CONDITION_LOOKS[condition];
  return (
    <span
      className={cx('relative flex shrink-0 items-center whitespace-nowrap font-semibold text-tone', tone, className)}
    >
      <Icon aria-hidden strokeWidth={2.5} className="h-[1.1em] w-[1.1em] shrink-0" />
      <span className={wordless ? 'sr-only' : 'ml-[0.3em]'}>{word ?? CONDITION_LABEL[condition]}</span>
    </span>
  );
}
