import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { cx } from './classes';

/** On one line. When it is too long its folders give way first, since the last name says most. */
export function Path({ path, className }: { path: string; className?: string }): ReactNode {
  const cut = path.lastIndexOf('/', path.length - 2) + 1;
  return (
    <span className={cx('flex min-w-0 normal-nums', className)} title={path}>
      <span className="overflow-hidden text-ellipsis whitespace-pre text-muted">{path.slice(0, cut)}</span>
      <bdi className="max-w-full shrink-0 overflow-hidden text-ellipsis whitespace-pre">{path.slice(cut)}</bdi>
    </span>
  );
}

const KEPT_AT_END = 8;

/** On one line. Long names often differ only at their ends, so it is the middle that gives way. */
export function MiddleCut({ text, className }: { text: string; className?: string }): ReactNode {
  const letters = Array.from(text);
  let cut = letters.length > KEPT_AT_END * 2 ? letters.length - KEPT_AT_END : letters.length;
  // An accent stays with its letter.
  while (cut > 0 && /[\u0300-\u036f]|\u200d|\u3099|\u309a|\ufe0f/.test(letters[cut] ?? '')) cut -= 1;
  return (
    <bdi className={cx('relative flex min-w-0', className)} title={text}>
      <span className="sr-only">{text}</span>
      <span aria-hidden data-text={letters.slice(0, cut).join('')} className="cut-text overflow-hidden text-ellipsis" />
      <span aria-hidden data-text={letters.slice(cut).join('')} className="cut-text shrink-0" />
    </bdi>
  );
}

interface ChipProps {
  icon?: LucideIcon;
  tone?: string;
  spin?: boolean;
  large?: boolean;
  children: ReactNode;
}

export function Chip({ icon: Icon, tone = 'tone-muted', spin, large, children }: ChipProps): ReactNode {
  return (
    <span
      className={cx(
        'inline-flex h-6 max-w-full shrink-0 items-center rounded-full bg-wash/10 px-2.5 font-medium text-tone',
        large ? 'text-sm' : 'text-xs',
        tone,
      )}
    >
      {Icon && <Icon aria-hidden className={cx('-ml-0.5 mr-1.5 h-3.5 w-3.5 shrink-0', spin && 'animate-spin')} />}
      <span className="truncate">{children}</span>
    </span>
  );
}

/** mm-sync's own name for something, for those who grep. */
export function Code({ children }: { children: ReactNode }): ReactNode {
  return <code className="whitespace-nowrap rounded bg-ink/10 px-1.5 py-0.5 text-xs font-normal">{children}</code>;
}

/** Stands where a figure is not known. */
export const UNKNOWN = '–';
