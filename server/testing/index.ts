/** For tests and benchmarks that drive the built program. */
export { ApiClient } from './api-client';
export { EngineRig, freshContent, rigStore, type Outcome, type RigStore } from './engine-rig';
export { EventCollector } from './event-collector';
export { sabotage } from './sabotage';
export { Command, TestServer, closeServers, runCommand, startServer, type ServerOptions } from './start-server';
export { StoreReader } from './store-reader';
export { albumFiles, removeTempDirs, tempDir, tempStore, writeFiles, type Files } from './temp-store';
export { until } from './until';
export { TWO_STICKS_LOG, logText, plainSync, unitDatabase, unitLine } from './unit-log';
