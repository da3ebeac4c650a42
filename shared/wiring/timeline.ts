import { createTimeline } from '../timeline/timeline.ts';
import { directoryOf } from './directory.ts';
import { interactionsOf } from './interactions.ts';
import { wired } from './platform.ts';
import { strategiesFor } from './strategies.ts';

export const timelineOf = wired((platform) =>
  createTimeline({
    ...platform,
    ...interactionsOf(platform),
    strategies: strategiesFor(platform.settings),
    directory: directoryOf(platform),
    businessCentral: platform.businessCentral.foreground,
  }),
);
