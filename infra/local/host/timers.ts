import { Cron } from 'croner';
import { errorMessage } from '../error-message.ts';
import type { AppFunction } from './worker.ts';

export interface TimerFunction extends AppFunction {
  schedule: string;
  runOnStartup: boolean;
}

// NCRONTAB is in UTC, takes steps such as `0/5`, and needs both the day and the weekday to fit.
const ncrontab = { utcOffset: 0, sloppyRanges: true, domAndDow: true };

/** Returns the schedule if it is valid NCRONTAB. */
export function checkSchedule(schedule: string): string {
  try {
    if (![5, 6].includes(schedule.trim().split(/\s+/).length)) throw new Error('it needs five or six fields');
    new Cron(schedule, ncrontab).nextRun();
    return schedule;
  } catch (cause) {
    throw new Error(`the schedule "${schedule}" is not valid (${errorMessage(cause)})`, { cause });
  }
}

/** One run, outside the schedule's guard against overlap, as a manual run is on Azure. */
export async function runTimer(timer: AppFunction): Promise<void> {
  await timer.invoke({
    json: JSON.stringify({ Schedule: { AdjustForDST: true }, ScheduleStatus: null, IsPastDue: false }),
  });
}

/** Fires the timer on its schedule, skipping occurrences while a run lasts. Returns a function that stops it. */
export function scheduleTimer(timer: TimerFunction): () => void {
  // `catch` keeps the schedule alive after a failed run, which the worker has already logged.
  const job = new Cron(timer.schedule, { ...ncrontab, protect: true, catch: true }, () => runTimer(timer));
  if (timer.runOnStartup) void job.trigger();
  return () => job.stop();
}
