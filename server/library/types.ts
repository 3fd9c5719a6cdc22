import type {
  Explanation,
  ExplanationsResponse,
  FileRow,
  FilesResponse,
  FoldersResponse,
  PlaylistEntriesResponse,
  PlaylistsResponse,
} from '@/lib/api/library';
import type { ProblemGroupsResponse, ProblemsResponse } from '@/lib/api/responses';
import type { ProblemFilter } from '../journal/history';
import type { RefusalCode } from '../refusal';
import type { PageRequest } from '../sqlite/paged-query';

interface Listed {
  q?: string;
  sort?: 'name';
}

interface LibraryFilters {
  folders: Listed & { parentid?: number };
  files: Listed & { folderid?: number; folder?: string; kind?: FileRow['kind'] };
  playlists: Listed & { folderid?: number };
  entries: { plid: number; unresolved?: boolean };
  explanation: { path: string };
  explanations: { q: string };
  /** Read from the journal, and not from a store's database. */
  problems: ProblemFilter & { run: number };
  problemGroups: LibraryFilters['problems'];
}

type LibraryList = keyof LibraryFilters;

export type LibraryQuery<List extends LibraryList = LibraryList> = {
  [L in List]: { list: L } & LibraryFilters[L] & PageRequest;
}[List];

export type LibraryAnswer =
  | Explanation
  | ExplanationsResponse
  | FoldersResponse
  | FilesResponse
  | PlaylistsResponse
  | PlaylistEntriesResponse
  | ProblemsResponse
  | ProblemGroupsResponse;

export interface LibraryRequest {
  /** Undefined for a store that has no database, such as a log. */
  database: string | undefined;
  query: LibraryQuery;
}

export type LibraryReply = { answer: LibraryAnswer } | { refusal: { code: RefusalCode; message: string } };
