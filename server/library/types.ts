import type {
  FileRow,
  FilesResponse,
  FoldersResponse,
  PlaylistEntriesResponse,
  PlaylistsResponse,
} from '@/lib/api/library';
import type { ProblemsResponse } from '@/lib/api/responses';
import type { ProblemFilter } from '../journal/history';
import type { RefusalCode } from '../refusal';
import type { PageRequest } from '../sqlite/paged-query';

export interface LibraryFilters {
  folders: { q?: string; parentid?: number };
  files: { q?: string; folderid?: number; folder?: string; kind?: FileRow['kind'] };
  playlists: { q?: string; folderid?: number };
  entries: { plid: number; unresolved?: boolean };
  /** Read from the journal, and not from a store's database. */
  problems: ProblemFilter & { run: number };
}

export type LibraryList = keyof LibraryFilters;

export type LibraryQuery<List extends LibraryList = LibraryList> = {
  [L in List]: { list: L } & LibraryFilters[L] & PageRequest;
}[List];

export type LibraryAnswer =
  FoldersResponse | FilesResponse | PlaylistsResponse | PlaylistEntriesResponse | ProblemsResponse;

export interface LibraryRequest {
  /** Undefined for a store that has no database, such as a log. */
  database: string | undefined;
  query: LibraryQuery;
}

export type LibraryReply = { answer: LibraryAnswer } | { refusal: { code: RefusalCode; message: string } };
