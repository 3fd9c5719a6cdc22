import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, HTMLAttributes, ReactNode } from 'react';
import { cx } from './classes';
import { Link } from './link';

const LOOKS = {
  primary: 'border-transparent bg-ink text-page hover:bg-ink/85 focus:outline-offset-2',
  plain: 'border-line bg-raised text-ink hover:border-edge',
  quiet: 'border-transparent text-muted hover:bg-ink/10 hover:text-ink',
  pressed: 'border-ink/70 bg-raised text-ink',
  danger: 'border-transparent bg-bad text-page hover:bg-bad/85 focus:outline-offset-2',
};

interface Face {
  icon?: LucideIcon;
  look?: keyof typeof LOOKS;
  /** The name of a button that shows only its icon. */
  label?: string;
  className?: string;
  children?: ReactNode;
}

function faceOf({ icon: Icon, look = 'plain', label, className, children }: Face): HTMLAttributes<HTMLElement> {
  return {
    'aria-label': label,
    title: label,
    className: cx(
      'inline-flex h-target min-w-target shrink-0 items-center justify-center whitespace-nowrap rounded-lg border',
      'font-medium transition-colors disabled:pointer-events-none disabled:opacity-40',
      children !== undefined && 'px-3',
      LOOKS[look],
      className,
    ),
    children: (
      <>
        {Icon && <Icon aria-hidden className={cx('h-4 w-4 shrink-0', children !== undefined && 'mr-2')} />}
        {children}
      </>
    ),
  };
}

export function Button({
  icon,
  look,
  label,
  className,
  children,
  ...rest
}: Face & ComponentProps<'button'>): ReactNode {
  const face = faceOf({ icon, look: rest['aria-pressed'] === true ? 'pressed' : look, label, className, children });
  return <button type="button" {...face} {...rest} />;
}

export function ButtonLink({ href, download, ...face }: Face & { href: string; download?: boolean }): ReactNode {
  return download ? <a href={href} download {...faceOf(face)} /> : <Link href={href} {...faceOf(face)} />;
}
