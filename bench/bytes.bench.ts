import { tempDir } from '@/server/testing';
import { ROUNDS, repeat, stick, type Table } from './case';
import { median } from './statistics';
import { measureSync } from './sync-process';

export async function measure(): Promise<Table> {
  const idle = median(await repeat(ROUNDS, () => measureSync(tempDir()).first.bytesRead));
  const row = (label: string, media: string): string[] => {
    const { bytesRead, files } = measureSync(media).first;
    return [label, `${((bytesRead - idle) / files / 1000).toFixed(1)} KB`];
  };
  return [
    ['First sync', 'Read for each track'],
    row('Reference stick', stick('reference')),
    row('2 MB covers', stick('covers')),
  ];
}
