// Turns a saved change of a log into log lines and error-log entries, so that only what really happened is reported.
import { EVENTS } from '../events/catalogue/index.ts';
import type { Logger } from '../events/logger.ts';
import type { ErrorLog } from '../interactions/error-log.ts';
import type { Artifact, Interaction } from '../interactions/interaction.ts';

export type ReportChanges = (before: Interaction, after: Interaction) => Promise<void>;

type ArtifactEvent = `artifact.${'stored' | 'linked' | 'absent' | 'failed' | 'attempt_failed' | 'delayed'}`;

const UNMATCHED =
  'No customer or contact in BC holds this number or address. The artifacts are kept, and linked once one does.';

function eventOf(old: Artifact | undefined, now: Artifact): ArtifactEvent | undefined {
  if (now.state !== old?.state) {
    if (now.state === 'failed' || now.state === 'linked' || now.state === 'absent') return `artifact.${now.state}`;
    if (now.state === 'stored' && !old?.content) return 'artifact.stored';
  }
  if (now.attempts > (old?.attempts ?? 0)) return 'artifact.attempt_failed';
  return now.outageSince !== undefined && old?.outageSince === undefined ? 'artifact.delayed' : undefined;
}

export function createReportChanges({ log, errorLog }: { log: Logger; errorLog: ErrorLog }): ReportChanges {
  return async (before, after) => {
    const { sessionid } = after;
    const customernum = after.filing?.customer?.number;
    const source = { sourceType: after.channel, sourceId: after.id, sessionid, customerNumber: customernum };
    // One outage holds up all of a log's artifacts; that is one entry.
    const errors = new Map<string, { event: ArtifactEvent; note: string; ids: string[] }>();
    for (const artifact of after.artifacts) {
      const event = eventOf(
        before.artifacts.find(({ id }) => id === artifact.id),
        artifact,
      );
      if (!event) continue;
      const { id, attempts, note = '' } = artifact;
      log(event, { sessionid, customernum, artifact: id, attempts, detail: artifact.note });
      if (EVENTS[event].level === 'info') continue;
      errors.set(event + note, { event, note, ids: [...(errors.get(event + note)?.ids ?? []), id] });
    }
    for (const { event, note, ids } of errors.values())
      await errorLog.record({ ...source, event, message: `${ids.join(', ')}: ${note}` });
    if (after.filing?.match === 'unmatched' && before.filing?.match !== 'unmatched') {
      log('interaction.unmatched', { sessionid, detail: UNMATCHED });
      await errorLog.record({ ...source, event: 'interaction.unmatched', message: UNMATCHED });
    }
  };
}
