import { createContext, type FC, useContext } from 'hono/jsx';
import { formatMoment } from '../zone.ts';

export const ZoneContext = createContext('UTC');

/** A moment in the viewer's zone. */
export const Time: FC<{ at: number }> = ({ at }) => (
  <time datetime={new Date(at).toISOString()}>{formatMoment(at, useContext(ZoneContext))}</time>
);

/** As a player shows it: `3:07`, `1:02:45`. */
export function formatDuration(totalSeconds: number): string {
  const whole = Math.max(0, Math.floor(totalSeconds));
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const two = (part: number): string => String(part).padStart(2, '0');
  return `${hours > 0 ? `${hours}:${two(minutes)}` : minutes}:${two(whole % 60)}`;
}
