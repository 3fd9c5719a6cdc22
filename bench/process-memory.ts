import { readFileSync } from 'node:fs';
import type { TestServer } from '@/server/testing';

/** The server's peak or present resident size. Needs Linux, which alone reports another process's peak. */
export function memoryMb({ command }: TestServer, field: 'VmHWM' | 'VmRSS'): number {
  const status = readFileSync(`/proc/${command.child.pid}/status`, 'utf8');
  return Math.round(Number(new RegExp(`${field}:\\s+(\\d+)`).exec(status)?.[1]) / 1024);
}
