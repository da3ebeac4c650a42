// What the rest of the app knows of the FAQ feed.

/** The levels of an entry, from the top down. */
export const LEVELS = ['area', 'symptom', 'fault', 'resolution'] as const;

export type Level = (typeof LEVELS)[number];

/** One level of one entry. Times are Unix milliseconds, in whole seconds. */
export interface FeedItem {
  id: string;
  /** On one line; empty when this entry leaves it out. */
  description: string;
  createdAt?: number;
  modifiedAt?: number;
}

/** An area, then as many of symptom, fault and resolution as the entry names. */
export type FeedEntry = FeedItem[];

/** The whole list. Throws a `FeedError` or an `OutageError` rather than return a part of it. */
export type FaqFeed = () => Promise<FeedEntry[]>;

/** The feed answered, but cannot be used. The message says why. */
export class FeedError extends Error {
  override readonly name = 'FeedError';
}
