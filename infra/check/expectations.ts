import { readFile, writeFile } from 'node:fs/promises';
import type { ProgramResult } from './run-program.ts';

/** Reports a compilation that must succeed. */
export function expectAccepted(what: string, { succeeded, output }: ProgramResult): void {
  if (!succeeded) throw new Error(`${what} does not compile:\n${output}`);
  console.log(`ok  ${what} compiles without a warning`);
}

/** Reports a compilation that must fail, and for the planted mistake rather than for some other reason. */
export function expectRefused(what: string, mistake: string, { succeeded, output }: ProgramResult): void {
  if (succeeded || !output.includes(mistake)) throw new Error(`The check did not notice ${what}:\n${output}`);
  console.log(`ok  ${what} is refused`);
}

/** Plants a mistake in a copy of a source file. */
export async function plantMistake(path: string, right: string, wrong: string): Promise<void> {
  const text = await readFile(path, 'utf8');
  if (!text.includes(right)) throw new Error(`${path} no longer holds ${right}. Plant the mistake elsewhere.`);
  await writeFile(path, text.replace(right, wrong));
}
