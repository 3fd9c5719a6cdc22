import type { Faults } from '@/lib/events/types';
import type { Store } from '@/lib/run/overview';
import { commands, storeApi } from '../live/commands';
import { get } from '../live/http';

let lastEdit: Promise<unknown> = Promise.resolve();

/**
 * The server replaces all of a store's faults at once, and the page hears of them a moment later. So edits go one at a
 * time, each on top of what the server has by then.
 */
export function editFaults(store: string, edit: (faults: Faults) => Partial<Faults>): Promise<unknown> {
  const send = async (): Promise<unknown> => {
    const { faults } = await get<Store>(storeApi(store));
    return commands.setFaults(store, { ...faults, ...edit(faults) });
  };
  return (lastEdit = lastEdit.then(send, send));
}

/** Taking a stick out and putting it back frees a locked one too. */
export async function reinsert(store: string): Promise<void> {
  await editFaults(store, () => ({ pulled: false, locked: false }));
  await commands.sync(store);
}
