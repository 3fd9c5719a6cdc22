import { MessageSquare } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatDateTime } from '@/lib/format/time';
import type { Run } from '@/lib/run/run';
import { describePosition } from '@/lib/run/timeline-marks';
import { commands } from '../live/commands';
import { useAction } from '../ui/use-action';
import { useAbilities } from '../live/use-live';
import { Button } from '../ui/button';
import { Toolbar } from '../ui/fields';
import { Empty } from '../ui/states';

interface NotesPanelProps {
  run: Run;
  /** Where a new note goes. Undefined for wherever the run has got to. */
  at: number | undefined;
  onSeek: (position: number) => void;
}

export function NotesPanel({ run, at, onSeek }: NotesPanelProps): ReactNode {
  const { mayChange, canReach } = useAbilities();
  const [text, setText] = useState('');
  const action = useAction();
  return (
    <>
      {mayChange && (
        <form
          onSubmit={(event) => {
            event.preventDefault();
            action.run(() => commands.addNote(run.id, { text, at }).then(() => setText('')));
          }}
        >
          <Toolbar>
            <input
              aria-label="Note"
              placeholder={`A note at ${describePosition(run, at ?? run.position)}`}
              maxLength={2000}
              className="field flex-1"
              value={text}
              onChange={(event) => setText(event.target.value)}
            />
            <Button type="submit" disabled={!canReach || text.trim() === ''}>
              Add note
            </Button>
          </Toolbar>
        </form>
      )}
      {run.notes.length === 0 ? (
        <Empty icon={MessageSquare} title="No notes">
          A note marks the timeline where the scrubber stands, and travels with the exported run.
        </Empty>
      ) : (
        <ul aria-label="Notes" className="min-h-0 flex-1 divide-y divide-line overflow-y-auto">
          {[...run.notes]
            .sort((a, b) => a.at - b.at)
            .map((note, index) => (
              <li key={index} className="flex items-start p-3">
                <Button className="w-28" onClick={() => onSeek(note.at)}>
                  {describePosition(run, note.at)}
                </Button>
                <div className="ml-3 min-w-0">
                  <p className="whitespace-pre-wrap break-words">{note.text}</p>
                  <p className="caption">{formatDateTime(note.time)}</p>
                </div>
              </li>
            ))}
        </ul>
      )}
    </>
  );
}
