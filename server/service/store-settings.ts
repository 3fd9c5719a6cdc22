// A mediastore's own profile and encoding, and the database that goes with them.
import { createHash } from 'node:crypto';
import { QNX_DEFAULT, type ProfileSource } from '@/lib/api/audit';
import type { StoreSettingsRequest } from '@/lib/api/requests';
import type { Store } from '@/lib/run/overview';
import { now } from '../clock';
import type { Journal } from '../journal/journal';
import { Refusal } from '../refusal';
import type { Settings } from '../settings/settings';
import { isKnownEncoding } from '../text/decode';

interface Choice {
  profile?: ProfileSource;
  fallbackEncoding?: string;
}

export class StoreSettings {
  constructor(
    private readonly journal: Journal,
    /** The service's settings. */
    private readonly usual: Settings,
    /** The same without `--profile`, for a store's own profile to overlay. */
    private readonly unprofiled: Settings,
  ) {}

  /** Those that a sync of this store runs under. */
  of(store: Store | undefined): Promise<Settings> {
    return this.resolve(this.choiceOf(store));
  }

  /** Records the store's choice, unless it cannot be used, which is a Refusal. */
  async set(store: Store, { profile: given, fallbackEncoding }: StoreSettingsRequest): Promise<void> {
    if (fallbackEncoding !== undefined && !isKnownEncoding(fallbackEncoding)) {
      throw new Refusal('bad-request', `"${fallbackEncoding}" is not an encoding such as windows-1251 or shift_jis.`);
    }
    const choice = { profile: typeof given === 'string' ? this.profileNamed(store, given) : given, fallbackEncoding };
    const { profile } = await this.resolve(choice);
    const data = {
      profile: choice.profile && profile ? { name: profile.name, notApplied: profile.notApplied } : null,
      fallbackEncoding: fallbackEncoding ?? null,
    };
    // A conf may be long, so its text is kept beside the event and not in it.
    const bookmark = { store: `${store.id}/settings`, value: JSON.stringify(choice) };
    this.journal.append([{ time: now(), store: store.id, type: 'SYNCSCOPE_STORE_SETTINGS_SET', data }], bookmark);
  }

  /**
   * Settings that change what is indexed get a database apart, beside the `usual` one, so that trying them costs the
   * store nothing. A `current` one that the user named with `--db` stays.
   */
  databaseFor({ profile, limits, extensions, fallbackEncoding }: Settings, usual: string, current = usual): string {
    const stem = usual.replace(/\.db$/, '');
    if (!current.startsWith(stem)) return current;
    if (profile === null && fallbackEncoding === this.usual.fallbackEncoding) return usual;
    const rules = JSON.stringify([
      profile && { ...profile, name: '', notApplied: [], limits, extensions },
      fallbackEncoding,
    ]);
    return `${stem}-${createHash('sha256').update(rules).digest('hex').slice(0, 8)}.db`;
  }

  private choiceOf(store: Store | undefined): Choice {
    return JSON.parse((store?.settings && this.journal.history.bookmark(`${store.id}/settings`)) ?? '{}') as Choice;
  }

  private profileNamed(store: Store, name: string): ProfileSource {
    const { profile } = this.choiceOf(store);
    if (typeof profile === 'object' && profile.name === name) return profile;
    if (name === QNX_DEFAULT) return name;
    throw new Refusal('bad-request', `There is no profile "${name}". Send ${QNX_DEFAULT}, or a conf's name and text.`);
  }

  private async resolve({ profile, fallbackEncoding = this.usual.fallbackEncoding }: Choice): Promise<Settings> {
    const settings = profile ? (await import('../profile/profile')).withProfile(this.unprofiled, profile) : this.usual;
    return { ...settings, fallbackEncoding };
  }
}
