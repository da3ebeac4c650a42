import type { Load } from './load.ts';
import type { Row } from './rows.ts';

/** What a scenario is given. */
export interface Bench {
  quick: boolean;
  /** The product's bundle with the references in it. */
  appFile: string;
  /** For every host that the scenario starts. */
  nodeOptions: string[];
  load: Load;
  progress(this: void, text: string): void;
  /** Runs when the scenario has ended, however it ends; the last one first. */
  defer(cleanUp: () => unknown): void;
}

/** Throws when it could not measure. A missed target is a row, not a failure. */
export type Scenario = (bench: Bench) => Promise<Row[]>;
