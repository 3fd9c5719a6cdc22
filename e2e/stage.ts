// Brings the real engine into a state and keeps it there, with nothing but the faults that any tester has.
import type { FaultsRequest, SyncRequest } from '@/lib/api/requests';
import type { Pass } from '@/lib/events/passes';
import { activePass, type Run } from '@/lib/run/run';
import { albumFiles, tempStore, until, type Files, type TestServer } from '@/server/testing';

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
