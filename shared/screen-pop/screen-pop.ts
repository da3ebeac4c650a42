// A ring: match, or have a customer created, and answer by the deadline whatever BC does.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Nudges } from '../adapters/storage/nudges.ts';
import type { AddressReader, Channel, IgnoredReason, MatchKey, UsableAddress } from '../addresses/address.ts';
import type { Clock } from '../basics/clock.ts';
import { TIMED_OUT, within } from '../basics/deadline.ts';
import type { CatchUp } from '../directory/catch-up.ts';
import type { Holder } from '../directory/directory-rows.ts';
import type { Directory } from '../directory/directory.ts';
import { type Claim, claimAddress, claimIdOf, type Claims, TURN_MS } from './claims.ts';
import type { SettleClaim, Settled, UnmatchedReason } from './settle-claim.ts';
import type { Tickets } from './tickets.ts';

export interface Ring {
  channel: Channel;
  text: string;
  sessionid: string | undefined;
  /** When to stop waiting for BC and answer `pending`. */
  answerBy: number;
}

export type Pop =
  | { match: 'matched' | 'created'; customer: Holder }
  | { match: 'ambiguous'; customer: Holder; candidates: Holder[]; token: string }
  | { match: 'pending'; token: string }
  | { match: 'withheld' }
  | { match: 'ignored'; reason: IgnoredReason }
  | { match: 'unmatched'; reason: UnmatchedReason };

/** Throws only when storage fails. */
export type ScreenPop = (ring: Ring) => Promise<Pop>;

/** This process's work on one claim, shared by all its rings from that key. */
interface Flight {
  claim: Promise<Claim>;
  settled: Promise<Settled | undefined>;
  nudged?: Promise<void>;
}

const WAITER_POLL_MS = 40;

export function createScreenPop(deps: {
  addresses: AddressReader;
  directory: Directory;
  catchUp: CatchUp;
  claims: Claims;
  tickets: Tickets;
  settleClaim: SettleClaim;
  nudges: Nudges;
  clock: Clock;
}): ScreenPop {
  const { directory, claims, tickets, clock } = deps;
  const flights = new Map<MatchKey, Flight>();

  /** Opens the claim, or takes a turn at one that nobody is at. Otherwise it is someone else's for now. */
  async function takeTurn(ring: Ring, { key, text: address }: UsableAddress): Promise<{ claim: Claim; mine: boolean }> {
    const { channel, sessionid } = ring;
    const where = claimAddress(claimIdOf(key));
    for (;;) {
      const now = clock();
      const busyUntil = now + TURN_MS;
      const open = await claims.get(where);
      if (open && open.value.busyUntil > now) return { claim: open.value, mine: false };
      const claim: Claim = open
        ? { ...open.value, busyUntil }
        : {
            token: await tickets.issue({ key, channel, sessionid, rangAt: now }),
            requestKey: randomUUID(),
            key,
            channel,
            address,
            sessionid,
            openedAt: now,
            busyUntil,
            turn: 0,
            dueAt: busyUntil,
            sends: 0,
          };
      const write = open ? ({ action: 'replace', etag: open.etag } as const) : ({ action: 'insert' } as const);
      if (await claims.transact(where.partition, [{ ...write, row: where.row, value: claim }]))
        return { claim, mine: true };
    }
  }

  async function awaitWinner(ring: Ring, claim: Claim, address: UsableAddress): Promise<Settled | undefined> {
    while (clock() < ring.answerBy) {
      await sleep(WAITER_POLL_MS);
      const open = (await claims.get(claimAddress(claimIdOf(claim.key))))?.value;
      const holders = await directory.lookup(claim.key);
      if (holders.length > 0) return { is: 'found', holders };
      if (open && open.busyUntil > clock()) continue;
      const turn = await takeTurn(ring, address);
      if (turn.mine) return deps.settleClaim(turn.claim);
    }
    return undefined;
  }

  function startFlight(ring: Ring, address: UsableAddress): Flight {
    const turn = takeTurn(ring, address);
    const settled = turn
      .then(({ claim, mine }) => (mine ? deps.settleClaim(claim) : awaitWinner(ring, claim, address)))
      // Once the claim is stored, the queue or the timer finishes it.
      .catch(() => undefined)
      .finally(() => flights.delete(address.key));
    const flight = { claim: turn.then(({ claim }) => claim), settled };
    flights.set(address.key, flight);
    return flight;
  }

  async function answer(
    ring: Ring,
    key: MatchKey,
    holders: Holder[],
    match: 'matched' | 'created',
  ): Promise<Pop | undefined> {
    const [customer] = holders;
    if (!customer) return undefined;
    if (holders.length === 1) return { match, customer };
    const token = await tickets.issue({ key, channel: ring.channel, sessionid: ring.sessionid, rangAt: clock() });
    return { match: 'ambiguous', customer, candidates: holders, token };
  }

  async function findOrCreate(ring: Ring, address: UsableAddress): Promise<Pop> {
    const joined = flights.get(address.key);
    const flight = joined ?? startFlight(ring, address);
    const claim = await flight.claim;
    const settled = await within(ring.answerBy - clock(), flight.settled);
    if (settled !== TIMED_OUT && settled) {
      if (settled.is === 'unmatched') return { match: 'unmatched', reason: settled.reason };
      const pop = await answer(
        ring,
        address.key,
        settled.holders,
        settled.is === 'created' && !joined ? 'created' : 'matched',
      );
      if (pop) return pop;
    }
    // The answer does not wait for a slow queue: the timer also finds open claims.
    flight.nudged ??= deps.nudges.send({ id: claimIdOf(claim.key), turn: claim.turn }, 1);
    await within(Math.min(100, ring.answerBy - clock()), flight.nudged);
    return { match: 'pending', token: claim.token };
  }

  /** A doubtful address creates nothing, so it needs no claim; it may still have been typed into BC just now. */
  async function findOnly(ring: Ring, { key }: UsableAddress): Promise<Pop> {
    const holders = await within(
      ring.answerBy - clock(),
      deps.catchUp.lookup(key).catch(() => []),
    );
    const reason = ring.channel === 'phone' ? 'not-a-number' : 'not-an-address';
    return (await answer(ring, key, holders === TIMED_OUT ? [] : holders, 'matched')) ?? { match: 'ignored', reason };
  }

  return async (ring) => {
    const address = deps.addresses.incoming(ring.channel, ring.text);
    if (address.kind === 'withheld') return { match: 'withheld' };
    if (address.kind === 'ignored') return { match: 'ignored', reason: address.reason };
    const known = await answer(ring, address.key, await directory.lookup(address.key), 'matched');
    return known ?? (address.creatable ? findOrCreate(ring, address) : findOnly(ring, address));
  };
}
