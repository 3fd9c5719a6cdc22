import { Check, ChevronDown, Search } from 'lucide-react';
import { useId, type ComponentProps, type ReactNode } from 'react';
import { cx } from './classes';

interface Controlled<Value> {
  label: string;
  value: Value;
  onChange: (value: Value) => void;
  className?: string;
}

type InputProps = Controlled<string> & Omit<ComponentProps<'input'>, keyof Controlled<string>>;

export function TextField({ label, hint, onChange, className, ...input }: InputProps & { hint?: string }): ReactNode {
  const id = useId();
  return (
    <div className={className}>
      <label htmlFor={id} className="mb-1 block font-medium">
        {label}
      </label>
      <input
        id={id}
        className="field w-full"
        spellCheck={false}
        autoComplete="off"
        aria-describedby={hint && `${id}hint`}
        onChange={(event) => onChange(event.target.value)}
        {...input}
      />
      {hint && (
        <p id={`${id}hint`} className="caption mt-1">
          {hint}
        </p>
      )}
    </div>
  );
}

export function SearchField({ label, value, onChange }: Controlled<string>): ReactNode {
  return (
    <div className="relative min-w-[8rem] flex-1">
      <Search aria-hidden className="pointer-events-none absolute left-3 top-1/2 -mt-2 h-4 w-4 text-muted" />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        maxLength={200}
        spellCheck={false}
        className="field w-full pl-9"
        value={value}
        onChange={(event) => onChange(event.target.value)}
      />
    </div>
  );
}

export type Option = readonly [value: string, label: string];

export function Select({
  label,
  value,
  onChange,
  options,
  className,
}: Controlled<string> & { options: readonly Option[] }): ReactNode {
  return (
    <div className={cx('relative min-w-0', className)}>
      <select
        aria-label={label}
        className="field w-full cursor-pointer appearance-none truncate pr-8"
        value={value}
        onChange={(event) => onChange(event.target.value)}
      >
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
      <ChevronDown aria-hidden className="pointer-events-none absolute right-2.5 top-1/2 -mt-2 h-4 w-4 text-muted" />
    </div>
  );
}

interface CheckboxProps extends Controlled<boolean> {
  hint?: string;
  /** Keeps the label for screen readers alone. */
  unlabelled?: boolean;
}

export function Checkbox({ label, hint, unlabelled, value, onChange, className }: CheckboxProps): ReactNode {
  return (
    <label className={cx('relative flex min-h-target cursor-pointer items-center', className)}>
      <input
        type="checkbox"
        className="mr-2.5 h-5 w-5 shrink-0 cursor-pointer appearance-none rounded border border-edge checked:border-tone checked:bg-tone focus:outline-offset-2"
        checked={value}
        onChange={(event) => onChange(event.target.checked)}
      />
      {value && <Check aria-hidden strokeWidth={3} className="pointer-events-none absolute ml-0.5 h-4 w-4 text-page" />}
      <span className={cx(unlabelled && 'sr-only')}>
        {label} {hint && <span className="caption ml-1">{hint}</span>}
      </span>
    </label>
  );
}

/** The row of filters above a list. */
export function Toolbar({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="shrink-0 border-b border-line p-2">
      <div className="cluster">{children}</div>
    </div>
  );
}

/** One thing that can be set, in a panel of them: what it is, beside its controls. */
export function SettingRow({
  title,
  about,
  children,
}: {
  title: string;
  about: string;
  children: ReactNode;
}): ReactNode {
  return (
    <div role="group" aria-label={title} className="flex flex-wrap items-center py-3">
      <div className="mr-4 w-64 py-1">
        <h3 className="font-semibold">{title}</h3>
        <p className="caption">{about}</p>
      </div>
      <div className="min-w-0 flex-1 basis-72 py-1">{children}</div>
    </div>
  );
}
