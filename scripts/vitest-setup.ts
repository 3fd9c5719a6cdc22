import { cpSync } from 'node:fs';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { PACKAGE_ROOT } from '../server/package-root';
import { WITHOUT_PAGES } from '../server/testing/start-server';
import { buildServer } from './builds.js';

async function build(): Promise<void> {
  await buildServer();
  for (const name of ['dist', 'package.json'])
    cpSync(join(PACKAGE_ROOT, name), join(WITHOUT_PAGES, name), { recursive: true });
}

/** Threads and commands run from dist/, so it is brought up to date before each run, in watch mode too. */
export async function setup(project: TestProject): Promise<void> {
  await build();
  project.onTestsRerun(build);
}
