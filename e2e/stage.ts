// Brings the real engine into a state and keeps it there, with nothing but the faults that any tester has.
import type { FaultsRequest, SyncRequest } from '@/lib/api/requests';
import { PASS, type Pass } from '@/lib/events/passes';
import type { ImportResponse } from '@/lib/api/responses';
import { activePass, type Run } from '@/lib/run/run';
import { stalledSpan } from '@/lib/run/status';
import { livePosition } from '@/lib/run/timing';
import { albumFiles, logText, plainSync, tempStore, until, type Files, type TestServer } from '@/server/testing';

/** Nothing is synced until a test says so, and a held file is not given up on. */
export const MANUAL = { autoSync: false, fileTimeoutMs: 600_000 };

/** So slow that the engine stands still, until the fault is replaced. */
export const HELD = { latencyMs: 600_000 };
/** Slow enough to catch a pass of two dozen items before it ends. */
const WATCHABLE = { latencyMs: 120 };

/** Four albums of six tracks, a damaged track, a file that is not media, and a playlist with one bad line. */
export function smallStick(): Files {
  return {
    ...albumFiles(4, 6),
    'Downloads/broken.mp3': '',
    'Downloads/notes.txt': 'not media',
    'Favourites.m3u': 'Album 1/Track 2.mp3\nAlbum 9/Lost.mp3\n',
  };
}

/** A mediastore on a server that was started with the MANUAL settings. */
export class Stick {
  private constructor(
    private readonly server: TestServer,
    readonly id: string,
    readonly root: string,
  ) {}

  static async attach(server: TestServer, files: Files = smallStick(), name = 'stick'): Promise<Stick> {
    const root = tempStore(files, name);
    return new Stick(server, (await server.api.attach(root)).id, root);
  }

  get url(): string {
    return `${this.server.url}/stores/${this.id}`;
  }

  async setFaults(faults: FaultsRequest): Promise<void> {
    await this.server.api.put(`/api/stores/${this.id}/faults`, faults);
  }

  async start(faults: FaultsRequest, request?: SyncRequest): Promise<number> {
    await this.setFaults(faults);
    return this.server.api.sync(this.id, request);
  }

  async sync(faults: FaultsRequest = {}, request?: SyncRequest): Promise<number> {
    const run = await this.start(faults, request);
    const { abort } = await this.server.api.finished(run);
    if (abort) throw new Error(`Run ${run} aborted: ${JSON.stringify(abort)}`);
    return run;
  }

  /** Lets the run go on into this pass, and holds it there once it has done `done` items. */
  async holdIn(run: number, pass: Pass, done = 1, faults: FaultsRequest = {}): Promise<void> {
    await this.setFaults({ ...faults, ...WATCHABLE });
    await until(`pass ${pass} of run ${run}`, async () => {
      const state = await this.server.api.get<Run>(`/api/operations/${run}`);
      return activePass(state) === pass && (state.progress?.done ?? 0) >= done;
    });
    await this.setFaults({ ...faults, ...HELD });
  }

  async startHeldIn(pass: Pass, done?: number, faults?: FaultsRequest): Promise<number> {
    const run = await this.start({ ...faults, ...HELD });
    await this.holdIn(run, pass, done, faults);
    return run;
  }
}

/** For `stageOutcomes`. No folder of `smallStick` is over the limit. */
export const OUTCOME_SETTINGS = { ...MANUAL, limits: { maxFolderMediaItems: 8 } };

/** Leaves eight stores, each with a run that ended in its own way. Gives each one's run, by the store's id. */
export async function stageOutcomes(server: TestServer): Promise<Map<string, number>> {
  const { api } = server;
  const runs = new Map<string, number>();
  const attach = (name: string, files = albumFiles(4, 6)): Promise<Stick> => Stick.attach(server, files, name);

  // It stands still while the others are synced.
  const stalling = await attach('stall');
  const stalled = await stalling.startHeldIn(PASS.metadata);
  runs.set('stall', stalled);
  runs.set('sound', await (await attach('sound')).sync({ latencyMs: 10 }));
  runs.set('damaged', await (await attach('damaged', { ...smallStick(), 'Downloads/cut.mp3': '' })).sync());
  runs.set('limit', await (await attach('limit', albumFiles(2, 11))).sync());

  const pulling = await attach('pulled');
  const pulled = await pulling.startHeldIn(PASS.metadata);
  await pulling.setFaults({ pulled: true });
  await api.finished(pulled);
  runs.set('pulled', pulled);

  const [started = '', pass1 = '', pass2 = '', ...rest] = plainSync(3);
  for (const [name, lines] of Object.entries({ disorder: [started, pass2, pass1, ...rest], half: [started, pass1] })) {
    const timed = lines.map((line, index) => `[2026-03-09 14:00:${10 + index * 7}] ${line}`);
    const { store, operation_id } = await api.post<ImportResponse>(`/api/imports?name=${name}`, logText(timed));
    runs.set(store, Number(operation_id));
  }

  await until('the stall', async () => {
    const run = await api.get<Run>(`/api/operations/${stalled}`);
    return stalledSpan(run, livePosition(run, Date.now() - 200));
  });
  await stalling.setFaults({});
  await api.finished(stalled);

  // A stall needs a timeout longer than itself, and a locked stick takes three timeouts to tell.
  await server.restart({ settings: { ...OUTCOME_SETTINGS, fileTimeoutMs: 300 } });
  const locked = await (await attach('locked')).start({ locked: true });
  await api.finished(locked);
  return runs.set('locked', locked);
}
