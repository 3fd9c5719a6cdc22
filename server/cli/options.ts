import type { Labels } from '@/lib/events/labels';
import type { PassName } from '@/lib/events/passes';
import type { QnxVersion } from '@/lib/unit-log/error-names';
import { DEFAULT_SETTINGS, type Settings } from '../settings/settings';

interface EngineOptions {
  data?: string;
  config?: string;
  label?: Labels;
}

interface ResultOptions {
  junit?: string;
  report?: string;
}

export interface ServeOptions extends EngineOptions {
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

/** The validator is slow to load, so it is loaded only for a settings file. */
export async function settingsOf({ config }: EngineOptions): Promise<Settings> {
  return config === undefined ? DEFAULT_SETTINGS : (await import('../settings/load-settings')).loadSettings(config);
}
