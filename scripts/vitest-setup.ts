import type { TestProject } from 'vitest/node';
import { buildServer } from './builds.js';

/** Threads and commands run from dist/, so it is brought up to date before each run, in watch mode too. */
export async function setup(project: TestProject): Promise<void> {
  await buildServer();
  project.onTestsRerun(async () => void (await buildServer()));
}
