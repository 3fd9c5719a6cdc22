import { useId, type ReactNode } from 'react';
import { formatCount } from '@/lib/format/numbers';
import { cx } from './classes';
import { moveFocus } from './move-focus';

export interface Tab {
  id: string;
  label: string;
  /** After the label. A number is drawn as a count, unless it is 0. */
  badge?: ReactNode;
  content: ReactNode;
}

interface TabsProps {
  label: string;
  tabs: Tab[];
  /** An id that names no tab means the first. */
  chosen: string | null;
  onChoose: (id: string) => void;
}

export function Tabs({ label, tabs, chosen, onChoose }: TabsProps): ReactNode {
  const prefix = useId();
  const active = tabs.find((tab) => tab.id === chosen) ?? tabs[0];
  return (
    <>
      <div
        role="tablist"
        aria-label={label}
        className="flex shrink-0 flex-wrap border-b border-line px-2"
        onKeyDown={(event) => moveFocus(event, '[role=tab]')?.click()}
      >
        {tabs.map((tab) => (
          <button
            key={tab.id}
            type="button"
            role="tab"
            id={prefix + tab.id}
            aria-selected={tab === active}
            aria-controls={`${prefix}panel`}
            tabIndex={tab === active ? 0 : -1}
            onClick={() => onChoose(tab.id)}
            className={cx(
              'flex h-11 min-w-target shrink-0 items-center justify-center border-b-2 px-2 pt-0.5 font-medium',
              tab === active ? 'border-ink' : 'border-transparent text-muted hover:text-ink',
            )}
          >
            {tab.label}
            {typeof tab.badge === 'number'
              ? tab.badge > 0 && (
                  <span className="ml-1.5 rounded-full bg-raised px-1.5 text-xs"> {formatCount(tab.badge)}</span>
                )
              : tab.badge}
          </button>
        ))}
      </div>
      <div
        key={active?.id}
        role="tabpanel"
        id={`${prefix}panel`}
        aria-labelledby={prefix + active?.id}
        className="flex min-h-0 flex-1 flex-col"
      >
        {active?.content}
      </div>
    </>
  );
}
