export type { SyncHost } from './scheduler/sync-host';
