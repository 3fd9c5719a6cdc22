// Finds or installs each program that the tests run, ahead of them, so that no test's time limit covers an install.
import { findBrowser } from '@/e2e/browser';
import { PROGRAMS, findProgram, type ProgramName } from '@/server/testing/programs';

console.log(findBrowser().executablePath);
for (const name of Object.keys(PROGRAMS) as ProgramName[]) {
  if (name !== 'chromium') console.log(findProgram(name) ?? `No ${name}.`);
}
