import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Page } from '@/lib/api/responses';
import { formatCount } from '@/lib/format/numbers';
import { Button } from './button';
import { Failed, Loading } from './states';

export interface Paged<Body extends Page> {
  page: Body | undefined;
  error: Error | null;
  retry: () => void;
  turnTo: (offset: number) => void;
}

interface PagedListProps<Body extends Page> {
  /** In the plural, as it would end the sentence "Loading". */
  what: string;
  list: Paged<Body>;
  empty: ReactNode;
  children: (page: Body) => ReactNode;
}

/** A list that the server pages, in each of its states. */
export function PagedList<Body extends Page>({ what, list, empty, children }: PagedListProps<Body>): ReactNode {
  const { page, error, retry, turnTo } = list;
  if (!page) return error ? <Failed what={what} error={error} retry={retry} /> : <Loading what={what} />;
  if (page.total === 0) return empty;
  const { total, offset, limit } = page;
  const end = Math.min(total, offset + limit);
  return (
    <>
      <div
        key={offset}
        role="group"
        aria-label={`List of ${what}`}
        tabIndex={0}
        className="min-h-0 flex-1 overflow-auto"
      >
        {children(page)}
      </div>
      {total > limit && (
        <div className="flex shrink-0 items-center justify-end space-x-1 border-t border-line p-1">
          <span className="caption px-2">
            {formatCount(offset + 1)}–{formatCount(end)} of {formatCount(total)}
          </span>
          <Button
            icon={ChevronLeft}
            look="quiet"
            label="Previous page"
            disabled={offset === 0}
            onClick={() => turnTo(offset - limit)}
          />
          <Button
            icon={ChevronRight}
            look="quiet"
            label="Next page"
            disabled={end >= total}
            onClick={() => turnTo(end)}
          />
        </div>
      )}
    </>
  );
}
