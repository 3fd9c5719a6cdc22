import { Film, Image as Photo, Music, TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { FileRow, FilesResponse } from '@/lib/api/library';
import { formatBytes, formatCount } from '@/lib/format/numbers';
import { formatDateTime, formatLength } from '@/lib/format/time';
import { storeApi } from '../live/commands';
import { libraryKey } from '../live/query-keys';
import { usePage } from '../live/use-page';
import { cx } from '../ui/classes';
import { DetailPane } from '../ui/detail-pane';
import type { Query } from '../ui/links';
import { PagedList } from '../ui/paged-list';

const ICONS = { audio: Music, video: Film, photo: Photo };

/** A store's files with their tags, as its database holds them now. */
export function FileTable({ store, query, empty }: { store: string; query: Query; empty: ReactNode }): ReactNode {
  const list = usePage<FilesResponse>(libraryKey(store), `${storeApi(store)}/files`, { ...query, sort: 'name' });
  const [openedFid, setOpenedFid] = useState<number>();
  const opened = list.page?.files.find((file) => file.fid === openedFid);
  return (
    <>
      <PagedList what="files" list={list} empty={empty}>
        {({ files }) => (
          <table className="data-table">
            <thead>
              <tr>
                <th className="w-[38%]">Title</th>
                <th>Artist</th>
                <th>Album</th>
                <th className="w-28 text-right">Length or size</th>
              </tr>
            </thead>
            <tbody>
              {files.map((file) => (
                <FileLine key={file.fid} file={file} isOpen={file === opened} onOpen={() => setOpenedFid(file.fid)} />
              ))}
            </tbody>
          </table>
        )}
      </PagedList>
      {opened && (
        <DetailPane label="File" onClose={() => setOpenedFid(undefined)}>
          <p className="select-all whitespace-pre-wrap font-medium">{opened.path}</p>
          {opened.problem && <p className="text-warn">{opened.problem}</p>}
          <dl className="mt-2 grid grid-cols-2 gap-x-4 gap-y-1.5 sm:grid-cols-4">
            {factsOf(opened).map(([name, value]) => (
              <div key={name} className="min-w-0">
                <dt className="caption">{name}</dt>
                <dd>
                  <bdi>{value}</bdi>
                </dd>
              </div>
            ))}
          </dl>
        </DetailPane>
      )}
    </>
  );
}

function FileLine({ file, isOpen, onOpen }: { file: FileRow; isOpen: boolean; onOpen: () => void }): ReactNode {
  const Icon = file.problem ? TriangleAlert : ICONS[file.kind];
  const unread = file.problem ?? (file.accurate === 0 ? 'Tags not read yet' : null);
  return (
    <tr className={cx('cursor-pointer', isOpen ? 'bg-ink/10' : 'hover:bg-ink/5')} onClick={onOpen}>
      <td>
        <button type="button" aria-expanded={isOpen} className="flex h-target w-full items-center text-left">
          <Icon aria-hidden className={cx('mr-2.5 h-4 w-4 shrink-0', file.problem ? 'text-warn' : 'text-muted')} />
          <span className="min-w-0 leading-tight">
            <bdi className="block truncate text-left">{file.title ?? file.filename}</bdi>
            {file.title !== null && <bdi className="caption block truncate text-left">{file.filename}</bdi>}
          </span>
        </button>
      </td>
      {unread ? (
        <td colSpan={2} className={file.problem ? 'text-warn' : 'text-muted'}>
          {unread}
        </td>
      ) : (
        [file.artist, file.album].map((tag, column) => (
          <td key={column} className="text-muted">
            <bdi>{tag}</bdi>
          </td>
        ))
      )}
      <td className="text-right text-muted">{file.duration ? formatLength(file.duration) : pixelsOf(file)}</td>
    </tr>
  );
}

function pixelsOf({ width, height }: FileRow): string | null {
  return width && height ? `${width} × ${height}` : null;
}

function factsOf(file: FileRow): [string, string | number | null][] {
  const facts = {
    Title: file.title,
    Artist: file.artist,
    'Album artist': file.album_artist,
    Album: file.album,
    Composer: file.composer,
    Genre: file.genre,
    Year: file.year,
    Disc: file.disc,
    Track: file.track,
    Length: file.duration && formatLength(file.duration),
    Bitrate: file.bitrate && `${formatCount(file.bitrate / 1000)} kbit/s`,
    'Sample rate': file.samplerate && `${formatCount(file.samplerate)} Hz`,
    Pixels: pixelsOf(file),
    Rotation: file.rotation && `${file.rotation}°`,
    Orientation: file.orientation,
    Taken: file.date_original,
    Size: formatBytes(file.size),
    Modified: formatDateTime(file.date_modified),
    fid: file.fid,
  };
  return Object.entries(facts).filter(([, value]) => value);
}
