import { Ellipsis, type LucideIcon } from 'lucide-react';
import { useEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { Button } from './button';
import { moveFocus } from './move-focus';

export interface MenuItem {
  label: string;
  icon: LucideIcon;
  disabled?: boolean;
  onSelect?: () => void;
  /** Makes the item a download. */
  href?: string;
}

interface MenuProps {
  label: string;
  /** With an icon of its own, the button shows its label too. */
  icon?: LucideIcon;
  items: (MenuItem | false)[];
}

const ITEM = 'flex h-target w-full items-center whitespace-nowrap rounded-lg px-3 hover:bg-ink/10 disabled:opacity-40';

export function Menu({ label, icon, items }: MenuProps): ReactNode {
  const [open, setOpen] = useState(false);
  const root = useRef<HTMLDivElement>(null);
  const opener = useRef<HTMLButtonElement>(null);

  useEffect(() => {
    if (!open) return;
    root.current?.querySelector<HTMLElement>('[role=menuitem]:not(:disabled)')?.focus();
    const closeFromOutside = ({ target }: Event): void => {
      if (!root.current?.contains(target as Node)) setOpen(false);
    };
    const types = ['pointerdown', 'focusin'];
    for (const type of types) document.addEventListener(type, closeFromOutside);
    return () => types.forEach((type) => document.removeEventListener(type, closeFromOutside));
  }, [open]);

  const close = (): void => {
    setOpen(false);
    opener.current?.focus();
  };
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    if (event.key === 'Escape') close();
    else if (open) moveFocus(event, '[role=menuitem]:not(:disabled)');
  };

  return (
    <div ref={root} className="relative" onKeyDown={onKeyDown}>
      <Button
        ref={opener}
        aria-haspopup="menu"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
        {...(icon ? { icon, children: label } : { icon: Ellipsis, label })}
      />
      {open && (
        <div
          role="menu"
          aria-label={label}
          className="absolute right-0 top-full z-30 mt-1 rounded-xl border border-line bg-raised p-1 shadow-2xl"
        >
          {items.map((item) => {
            if (!item) return null;
            const Tag = item.href ? 'a' : 'button';
            const choose = (): void => {
              close();
              item.onSelect?.();
            };
            const own = item.href ? { href: item.href, download: true } : { disabled: item.disabled };
            return (
              <Tag key={item.label} role="menuitem" tabIndex={-1} className={ITEM} onClick={choose} {...own}>
                <item.icon aria-hidden className="mr-3 h-4 w-4 shrink-0 text-muted" />
                {item.label}
              </Tag>
            );
          })}
        </div>
      )}
    </div>
  );
}
