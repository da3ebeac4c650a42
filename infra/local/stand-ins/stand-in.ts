// What every stand-in server offers to the local environment.

export interface StandInOptions {
  /** 0 picks a free port. Stand-ins listen on 127.0.0.1 only. */
  port: number;
  /** Where the stand-in keeps its data between runs. Without it, data lives in memory. */
  dataDirectory?: string;
  /** Whether a first start adds the sample data. */
  samples: boolean;
}

export interface StandIn {
  url: string;
  /** The app settings that point the app at this stand-in. */
  settings: Record<string, string>;
  /** Delays every answer, except those of `/_control`, by this long. */
  setLatency(latencyMs: number): void;
  /** Saves the data and stops listening. */
  close(): Promise<void>;
}
