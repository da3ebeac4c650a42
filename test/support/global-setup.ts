import { rm } from 'node:fs/promises';
import type { TestProject } from 'vitest/node';
import { runDirectory } from './builds.ts';

export default function setup(project: TestProject) {
  const directory = runDirectory();
  const forgetBuilds = () => rm(directory, { recursive: true, force: true });
  project.onTestsRerun(forgetBuilds);
  return forgetBuilds;
}
