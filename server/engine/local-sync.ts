export { LocalHost as LocalSync } from './scheduler/sync-host';
