/** The outside programs that tests and benchmarks run. They come from the machine, or else from Debian. */
import { spawnSync } from 'node:child_process';
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

interface Program {
  /** Commands that will do, the best first. */
  commands: string[];
  packages: string[];
  /** The system service that its package sets up. */
  service?: string;
}

const DLT = { packages: ['dlt-daemon', 'dlt-tools'], service: 'dlt-daemon' };
export const PROGRAMS = {
  chromium: {
    commands: ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'],
    packages: ['chromium'],
  },
  'redis-server': { commands: ['valkey-server', 'redis-server'], packages: ['redis-server'], service: 'redis-server' },
  'dlt-daemon': { commands: ['dlt-daemon'], ...DLT },
  'dlt-adaptor-stdin': { commands: ['dlt-adaptor-stdin'], ...DLT },
} satisfies Record<string, Program>;
export type ProgramName = keyof typeof PROGRAMS;

/**
 * Debian starts a daemon as it installs it, on its public port, unless policy-rc.d forbids that. Tests start their own.
 * The first argument is the service to keep from starting at boot; the rest are packages.
 */
const INSTALL_SCRIPT = `
service=$1; shift
dpkg-query -W -f '\${Status}\\n' "$@" 2>/dev/null | grep -c 'ok installed' | grep -qx $# && exit
policy=/usr/sbin/policy-rc.d
if [ ! -e $policy ]; then
  trap 'rm -f $policy' EXIT; trap 'exit 1' HUP INT TERM
  printf '#!/bin/sh\\nexit 101\\n' >$policy && chmod +x $policy
fi
timeout 120 apt-get update -qq
timeout 400 apt-get install -qq --no-install-recommends -o DPkg::Lock::Timeout=120 "$@" || exit
[ -z "$service" ] || systemctl disable "$service" || update-rc.d "$service" disable || true
`;

export function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Looks on the PATH, and installs nothing. */
export function programOnPath(name: ProgramName): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return PROGRAMS[name].commands.flatMap((command) => folders.map((folder) => join(folder, command))).find(isProgram);
}

/** Only root on Debian or its kin can. Processes that ask at once take turns. */
export function installFromDebian(name: ProgramName): string | undefined {
  if (process.getuid?.() !== 0 || !existsSync('/etc/debian_version')) return undefined;
  const { packages, service = '' }: Program = PROGRAMS[name];
  console.error(`Installing Debian's ${packages.join(' and ')} for the tests.`);
  const args = ['/run/lock/syncscope-apt', 'sh', '-c', INSTALL_SCRIPT, 'sh', service, ...packages];
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const { status, stderr, error } = spawnSync('flock', args, { env, encoding: 'utf8', maxBuffer: Infinity });
  if (status !== 0) console.error(error?.message ?? stderr);
  return programOnPath(name);
}

/**
 * The path of a program, installed first if need be. Where it cannot be had, this names the command that installs it,
 * and then throws under CI, or returns null so that the caller can skip its tests.
 */
export function findProgram(name: ProgramName): string | null {
  const path = programOnPath(name) ?? installFromDebian(name);
  if (path !== undefined) return path;
  const message = `${name} was not found. On Debian, run "sudo apt-get install ${PROGRAMS[name].packages.join(' ')}".`;
  if (process.env.CI) throw new Error(message);
  console.warn(`${message} The tests that need it are skipped.`);
  return null;
}
