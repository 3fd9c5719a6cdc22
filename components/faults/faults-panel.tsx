import { Lock, LockOpen, Unplug, Usb, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Faults } from '@/lib/events/types';
import { formatDuration } from '@/lib/format/time';
import type { Store } from '@/lib/run/overview';
import { useAction } from '../ui/use-action';
import { useAbilities } from '../live/use-live';
import { Button } from '../ui/button';
import { SettingRow } from '../ui/fields';
import { Path } from '../ui/text';
import { showToast } from '../ui/toast';
import { editFaults, reinsert } from './edit-faults';

/** The last is longer than it takes to be called a stall. */
const LATENCIES_MS = [0, 5, 25, 100, 500, 8000];

export function FaultsPanel({ store, selectedPath }: { store: Store; selectedPath: string | null }): ReactNode {
  const { faults } = store;
  const disabled = !useAbilities().canSync;
  const action = useAction();
  const [latency, setLatency] = useState('');
  const [path, setPath] = useState(selectedPath ?? '');
  const change = (edit: (faults: Faults) => Partial<Faults>): void =>
    void editFaults(store.id, edit).catch(({ message }: Error) => showToast(message, 'failure'));
  const without = (paths: string[], gone: string): string[] => paths.filter((other) => other !== gone);
  const latencies = Array.from(new Set([...LATENCIES_MS, faults.latencyMs])).sort((a, b) => a - b);

  return (
    <div className="min-h-0 flex-1 overflow-y-auto px-4">
      <fieldset disabled={disabled} className="min-w-0 divide-y divide-line">
        <p className="py-3 text-muted">
          The engine meets a real error, at once, and the run is labelled with it. No file is changed.
        </p>
        <SettingRow title="Slow the medium" about="Delays each listing, and each file that is opened.">
          <form
            className="cluster"
            onSubmit={(event) => {
              event.preventDefault();
              change(() => ({ latencyMs: Number(latency) }));
              setLatency('');
            }}
          >
            {latencies.map((latencyMs) => (
              <Button
                key={latencyMs}
                aria-pressed={latencyMs === faults.latencyMs}
                onClick={() => change(() => ({ latencyMs }))}
              >
                {latencyMs === 0 ? 'Off' : formatDuration(latencyMs)}
              </Button>
            ))}
            <input
              type="number"
              min={0}
              required
              aria-label="Another latency, in milliseconds"
              placeholder="Other, ms"
              className="field w-32"
              value={latency}
              onChange={(event) => setLatency(event.target.value)}
            />
            <Button type="submit">Set</Button>
          </form>
        </SettingRow>
        <SettingRow
          title="Make a folder unreadable"
          about="Reading it fails, and the sync goes on with SYNC_ERROR READ."
        >
          <form
            className="cluster"
            onSubmit={(event) => {
              event.preventDefault();
              change(({ unreadable }) => ({ unreadable: [...without(unreadable, path), path] }));
              setPath('');
            }}
          >
            <input
              required
              aria-label="Path to make unreadable"
              placeholder="/Music/Some album/"
              spellCheck={false}
              className="field flex-1"
              value={path}
              onChange={(event) => setPath(event.target.value)}
            />
            <Button type="submit">Make unreadable</Button>
          </form>
          <ul className="space-y-1">
            {faults.unreadable.map((broken) => (
              <li key={broken} className="mt-2 flex items-center justify-between rounded-lg bg-raised pl-3">
                <Path path={broken} />
                <Button
                  icon={X}
                  look="quiet"
                  label={`Make ${broken} readable`}
                  onClick={() => change(({ unreadable }) => ({ unreadable: without(unreadable, broken) }))}
                />
              </li>
            ))}
          </ul>
        </SettingRow>
        <SettingRow
          title="Lock the stick"
          about="No call returns, as when a stick hangs. After three timeouts the sync aborts."
        >
          <Button icon={faults.locked ? LockOpen : Lock} onClick={() => change(() => ({ locked: !faults.locked }))}>
            {faults.locked ? 'Unlock the stick' : 'Lock the stick'}
          </Button>
        </SettingRow>
        <SettingRow
          title="Pull the stick"
          about="A sync under way aborts, and deletes nothing. Reinserting starts the next."
        >
          {faults.pulled ? (
            <Button icon={Usb} onClick={() => action.run(() => reinsert(store.id))}>
              Reinsert
            </Button>
          ) : (
            <Button icon={Unplug} onClick={() => change(() => ({ pulled: true }))}>
              Pull the stick
            </Button>
          )}
        </SettingRow>
      </fieldset>
    </div>
  );
}
