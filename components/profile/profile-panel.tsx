import { ClipboardCheck, FileUp } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { QNX_DEFAULT } from '@/lib/api/audit';
import type { StoreSettingsRequest } from '@/lib/api/requests';
import { currentRun, type Store } from '@/lib/run/overview';
import { storeApi } from '../live/commands';
import { send } from '../live/http';
import { useAbilities } from '../live/use-live';
import { Button, ButtonLink } from '../ui/button';
import { Select, SettingRow, type Option } from '../ui/fields';
import { withQuery } from '../ui/links';
import { Code } from '../ui/text';
import { useAction } from '../ui/use-action';

const MAX_CONF_BYTES = 1 << 20;
const ENCODINGS: Option[] = [
  ['windows-1252', 'Western'],
  ['windows-1250', 'Central European'],
  ['windows-1251', 'Cyrillic'],
  ['windows-1253', 'Greek'],
  ['windows-1254', 'Turkish'],
  ['windows-1255', 'Hebrew'],
  ['windows-1256', 'Arabic'],
  ['windows-1257', 'Baltic'],
  ['windows-1258', 'Vietnamese'],
  ['windows-874', 'Thai'],
  ['shift_jis', 'Japanese'],
  ['gbk', 'Simplified Chinese'],
  ['big5', 'Traditional Chinese'],
  ['euc-kr', 'Korean'],
];

/** Unlike `file.text()`, a FileReader heeds the byte-order mark of UTF-16. */
function readConf(file: File): Promise<{ name: string; text: string }> {
  return new Promise((resolve, reject) => {
    if (file.size > MAX_CONF_BYTES) throw new Error(`${file.name} is larger than 1 MB, so it is no mm-sync.conf.`);
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, text: reader.result as string });
    reader.onerror = () => reject(new Error(`${file.name} could not be read.`));
    reader.readAsText(file);
  });
}

/** A store's own profile and encoding. A change is made at once, and starts a sync. */
export function ProfilePanel({ store }: { store: Store }): ReactNode {
  const { profile = null, fallbackEncoding = null } = store.settings ?? {};
  const { mayChange, canSync } = useAbilities();
  const action = useAction('inline');
  const input = useRef<HTMLInputElement>(null);
  const put = (changes: StoreSettingsRequest): Promise<unknown> =>
    send('PUT', `${storeApi(store.id)}/settings`, {
      profile: profile?.name,
      fallbackEncoding: fallbackEncoding ?? undefined,
      ...changes,
    });
  const choice = (name: string | undefined, label: string): ReactNode => (
    <Button
      className="max-w-full"
      aria-pressed={profile?.name === name}
      onClick={() => action.run(() => put({ profile: name }))}
    >
      <span className="truncate">{label}</span>
    </Button>
  );
  const inherited = profile ? null : currentRun(store)?.profile;
  const encodings = ENCODINGS.map(([name, script]): Option => [name, `${script} (${name})`]);
  if (fallbackEncoding && !ENCODINGS.some(([name]) => name === fallbackEncoding)) {
    encodings.push([fallbackEncoding, fallbackEncoding]);
  }

  return (
    <div className="min-h-0 flex-1 divide-y divide-line overflow-y-auto px-4">
      <fieldset disabled={!mayChange || !canSync || action.busy} className="min-w-0 divide-y divide-line">
        <SettingRow
          title="What would a unit miss?"
          about="Under a unit's profile, a sync leaves out what that unit would, and says which element is the cause. The store's full index is kept meanwhile."
        >
          <div className="cluster">
            {choice(undefined, inherited ? "The service's" : 'No profile')}
            {choice(QNX_DEFAULT, QNX_DEFAULT)}
            {profile && profile.name !== QNX_DEFAULT && choice(profile.name, profile.name)}
            <Button icon={FileUp} onClick={() => input.current?.click()}>
              Load an mm-sync.conf
            </Button>
          </div>
          <input
            ref={input}
            type="file"
            hidden
            aria-label="The unit's mm-sync.conf"
            onChange={({ target }) => {
              const file = target.files?.[0];
              if (file) action.run(async () => put({ profile: await readConf(file) }));
              // Otherwise the same file, once edited, would be no change.
              target.value = '';
            }}
          />
          {action.error && (
            <p role="alert" className="mt-2 break-words rounded-lg bg-bad/10 px-3 py-2 text-bad">
              {action.error}
            </p>
          )}
          {inherited && <p className="caption mt-2">The last sync was under {inherited}.</p>}
          {profile && profile.notApplied.length > 0 && (
            <div role="group" aria-label="Not applied" className="mt-3">
              <div className="cluster">
                <span className="caption">Not applied:</span>
                {profile.notApplied.map((element) => (
                  <Code key={element}>{element}</Code>
                ))}
              </div>
            </div>
          )}
        </SettingRow>
        <SettingRow title="Encoding" about="For names, tags and playlists that are not in Unicode.">
          <Select
            label="Fallback encoding"
            className="max-w-xs"
            value={fallbackEncoding ?? ''}
            options={[['', "The service's"], ...encodings]}
            onChange={(name) => action.run(() => put({ fallbackEncoding: name || undefined }))}
          />
        </SettingRow>
      </fieldset>
      <SettingRow title="What did a unit miss?" about="Hold a copy of a unit's database against this stick.">
        <ButtonLink icon={ClipboardCheck} href={withQuery('/audit', { store: store.id })}>
          Audit a unit's database
        </ButtonLink>
      </SettingRow>
    </div>
  );
}
