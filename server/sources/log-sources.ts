import type { Service } from '../service/service';
import type { LogPlan } from './follow/plan';
import { Tails } from './follow/tails';
import { Imports } from './imports/imports';
import { UnitFolders } from './unit-folders/unit-folders';

export { planLogs } from './follow/plan';

/** Imports and followed logs as one, for a caller that does not use `startSources`. */
export class LogSources extends Imports {
  private readonly tails: Tails;

  constructor(service: Service, plan: LogPlan) {
    const folders = new UnitFolders(service.journal);
    super(service, plan, folders);
    this.tails = new Tails(service.journal, plan, folders);
    service.onForget((store) => this.forget(store).then(() => this.tails.forget(store)));
  }

  override async start(): Promise<void> {
    await super.start();
    await this.tails.start();
  }

  override async close(): Promise<void> {
    super.close();
    await this.tails.close();
  }
}
