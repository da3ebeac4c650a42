// Drives the load generator's process.
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { startChild } from '../../../infra/local/child-process.ts';
import type { Job, JobResult, Samples } from './load-generator.ts';

export function startLoad() {
  const child = startChild({
    file: fileURLToPath(new URL('load-generator.ts', import.meta.url)),
    nodeOptions: ['--import', import.meta.resolve('tsx')],
    onOutput: (line) => console.error(line),
  });

  /** Runs the jobs side by side. One call at a time. */
  async function together(jobs: Job[]) {
    child.process.send(jobs);
    const answer = await Promise.race([once(child.process, 'message'), child.exited]);
    if (typeof answer === 'string') throw new Error(`The load generator ended: ${answer}`);
    return answer[0] as JobResult[];
  }

  /** Throws unless every answer has this `match`: the time of a wrong answer means nothing. */
  async function run(job: Job, match = 'matched') {
    const result = (await together([job]))[0]!;
    for (const samples of result.samples) expectOnly(samples, match);
    return result;
  }

  return { run, together, stop: () => child.end() };
}

export type Load = ReturnType<typeof startLoad>;

function expectOnly({ outcomes }: Samples, match: string) {
  if (Object.keys(outcomes).join() !== match) throw new Error(`Expected only ${match}: ${JSON.stringify(outcomes)}`);
}
