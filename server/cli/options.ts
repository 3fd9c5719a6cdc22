import type { Labels } from '@/lib/events/labels';
import type { PassName } from '@/lib/events/passes';
import type { QnxVersion } from '@/lib/unit-log/error-names';
import type { BenchOptions } from '../lab/address';
import { DEFAULT_SETTINGS, type Settings } from '../settings/settings';
import { warn } from '../terminal';

interface EngineOptions {
  data?: string;
  config?: string;
  label?: Labels;
  profile?: string;
}

interface ResultOptions {
  junit?: string;
  report?: string;
}

export interface ServeOptions extends EngineOptions, BenchOptions {
  port: number;
  host: string;
  watch: string[];
  tail: string[];
  dlt: string[];
  qnx?: QnxVersion;
  unitDb?: string;
  token?: string;
  readOnly?: boolean;
}

export interface SyncOptions extends EngineOptions, ResultOptions {
  db?: string;
  path?: string;
  passes?: PassName[];
  recursive: boolean;
  force?: boolean;
  json?: boolean;
  format?: 'text' | 'json' | 'mmsyncclient';
}

export interface CheckOptions extends Pick<EngineOptions, 'config' | 'label'>, ResultOptions {
  json?: boolean;
  qnx?: QnxVersion;
}

/** The readers are slow to load, so they are loaded only for a file. A profile overlays `base`, if that is given. */
export async function settingsOf({ config, profile }: EngineOptions, base = DEFAULT_SETTINGS): Promise<Settings> {
  if (config === undefined && profile === undefined) return base;
  const { loadProfile, loadSettings } = await import('../settings/load-settings');
  const configured = config === undefined ? base : loadSettings(config);
  if (profile === undefined) return configured;
  const settings = (await import('../profile/profile')).withProfile(configured, loadProfile(profile));
  const { name, notApplied = [] } = settings.profile ?? {};
  if (notApplied.length > 0) warn(`Not applied from ${name}: ${notApplied.join(', ')}.`);
  return settings;
}
