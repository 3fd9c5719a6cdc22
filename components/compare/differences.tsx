import { useMemo, type ReactNode } from 'react';
import { formatCount } from '@/lib/format/numbers';
import { formatChange, formatDuration } from '@/lib/format/time';
import { onlyIn, slowedFolders, troublesOf, type Trouble } from '@/lib/run/compare';
import type { RunMoment } from '@/lib/run/replay';
import { Link } from '../ui/link';
import { runHref } from '../ui/links';
import { Path } from '../ui/text';

const MOST_FOLDERS = 12;
const MOST_TROUBLES = 100;

/** The folders that slowed most, and the problems that came and went. */
export function Differences({ a, b, isLikeWork }: { a: RunMoment; b: RunMoment; isLikeWork: boolean }): ReactNode {
  const { slowed, added, gone } = useMemo(() => {
    const [ofA, ofB] = [troublesOf(a), troublesOf(b)];
    const folders =
      isLikeWork && a.run.timed && b.run.timed
        ? slowedFolders(a.tree.folders.all, b.tree.folders.all, a.run.store === b.run.store)
        : [];
    return { slowed: folders.slice(0, MOST_FOLDERS), added: onlyIn(ofB, ofA), gone: onlyIn(ofA, ofB) };
  }, [a, b, isLikeWork]);

  return (
    <div className="grid grid-cols-1 items-start gap-3 lg:grid-cols-2">
      <Part
        title={isLikeWork ? 'Folders that slowed most' : 'Folders'}
        none={
          slowed.length === 0 &&
          (isLikeWork
            ? 'No folder that both runs timed took longer in B.'
            : 'Their times are compared only for like work.')
        }
      >
        <table className="data-table">
          <thead>
            <tr>
              <th className="!pl-4">Folder</th>
              <th className="w-20 text-right">A</th>
              <th className="w-20 text-right">B</th>
              <th className="w-28 text-right">Change</th>
            </tr>
          </thead>
          <tbody>
            {slowed.map(({ ref, label, aMs, bMs }) => (
              <tr key={ref}>
                <td className="!pl-4">
                  <Link
                    href={runHref(b.run.id, { folder: ref, tab: 'folder' })}
                    className="flex h-target items-center hover:underline"
                  >
                    <Path path={label} />
                  </Link>
                </td>
                <td className="!pl-0 text-right text-muted">{formatDuration(aMs)}</td>
                <td className="!pl-0 text-right text-muted">{formatDuration(bMs)}</td>
                <td className="text-right font-medium">{formatChange(bMs - aMs)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </Part>
      <div className="grid grid-cols-1 gap-3">
        <Troubles title="New problems" none="B has no problem that A lacks." troubles={added} />
        <Troubles title="Problems gone" none="A has no problem that B lacks." troubles={gone} />
      </div>
    </div>
  );
}

function Troubles({ title, none, troubles }: { title: string; none: string; troubles: Trouble[] }): ReactNode {
  return (
    <Part title={title} count={troubles.length} none={troubles.length === 0 && none}>
      <ul tabIndex={0} className="max-h-80 divide-y divide-line/60 overflow-y-auto">
        {troubles.slice(0, MOST_TROUBLES).map(({ where, reason }, index) => (
          <li key={index} className="px-4 py-2">
            <Path path={where} />
            <p className="caption break-words">{reason}</p>
          </li>
        ))}
        {troubles.length > MOST_TROUBLES && (
          <li className="caption px-4 py-2">
            And {formatCount(troubles.length - MOST_TROUBLES)} more. Each run's CSV has them all.
          </li>
        )}
      </ul>
    </Part>
  );
}

function Part(props: { title: string; count?: number; none: string | false; children: ReactNode }): ReactNode {
  const { title, count, none, children } = props;
  return (
    <section aria-label={title} className="panel overflow-hidden">
      <h2 className="flex h-11 items-center border-b border-line px-4 font-medium">
        {title}
        {!!count && <span className="ml-2 rounded-full bg-raised px-1.5 text-xs"> {formatCount(count)}</span>}
      </h2>
      {none ? <p className="p-4 text-muted">{none}</p> : children}
    </section>
  );
}
