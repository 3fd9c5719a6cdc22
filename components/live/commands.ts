// Every change that the dashboard can ask for. Its effect comes back as events, never through the answer.
import type { FaultsRequest, NoteRequest, SyncRequest } from '@/lib/api/requests';
import type { ImportResponse } from '@/lib/api/responses';
import type { Store } from '@/lib/run/overview';
import { withQuery } from '../ui/links';
import { send } from './http';

export const storeApi = (id: string): string => `/api/stores/${encodeURIComponent(id)}`;
export const runApi = (id: number): string => `/api/operations/${id}`;

export const commands = {
  attach: (path: string) => send<Store>('POST', '/api/stores', { path }),
  forget: (store: string) => send('DELETE', storeApi(store)),
  sync: (store: string, request: SyncRequest = {}) => send('POST', `${storeApi(store)}/sync`, request),
  reset: (store: string) => send('POST', `${storeApi(store)}/reset`),
  setFaults: (store: string, faults: FaultsRequest) => send('PUT', `${storeApi(store)}/faults`, faults),
  reinsert: async ({ id, faults }: Store): Promise<void> => {
    await commands.setFaults(id, { ...faults, pulled: false });
    await commands.sync(id);
  },
  nameFolders: (store: string, database: File) => send('PUT', `${storeApi(store)}/unit-database`, database),
  steer: (run: number, how: 'cancel' | 'suspend' | 'resume') => send('POST', `${runApi(run)}/${how}`),
  prioritize: (run: number, path: string) => send('POST', `${runApi(run)}/priority`, { path }),
  addNote: (run: number, note: NoteRequest) => send('POST', `${runApi(run)}/notes`, note),
  importFile: (file: File, qnx?: string) =>
    send<ImportResponse>('POST', withQuery('/api/imports', { name: file.name, qnx }), file),
  restartDemo: () => send('POST', '/api/demo/restart'),
  shutdown: () => send('POST', '/api/shutdown'),
};
