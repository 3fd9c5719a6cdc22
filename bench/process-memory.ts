import { readFileSync, readdirSync } from 'node:fs';
import type { TestServer } from '@/server/testing';

type Field = 'VmHWM' | 'VmRSS';

function treeKb(pid: string, field: Field): number {
  try {
    const own = Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0);
    const children = readdirSync(`/proc/${pid}/task`).flatMap((thread) => childrenOf(pid, thread));
    return children.reduce((sum, child) => sum + treeKb(child, field), own);
  } catch {
    // It has just ended.
    return 0;
  }
}

function childrenOf(pid: string, thread: string): string[] {
  try {
    return readFileSync(`/proc/${pid}/task/${thread}/children`, 'utf8').match(/\d+/g) ?? [];
  } catch {
    return [];
  }
}

/**
 * The peak or present resident size of the server and of the processes that it has now, added up, so what they share
 * counts for each. Needs Linux, which alone reports another process's peak.
 */
export function memoryMb({ command }: TestServer, field: Field): number {
  const kb = treeKb(String(command.child.pid), field);
  if (kb === 0) throw new Error('The server has ended.');
  return Math.round(kb / 1024);
}
