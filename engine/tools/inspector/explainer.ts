import {
  activeSince,
  allRows,
  type BagNode,
  type Cause,
  depthOf,
  type Hub,
  isRunaway,
  type Row,
  rowsUnder,
} from '../../core/internal.js';
import type { Entry } from './entry.js';
import type { Flight } from './flight.js';
import type { Journal } from './journal.js';
import { nameOfKey } from './names.js';
import type { Trail } from './trail.js';
import type { Reason } from './types.js';
import type { Watch } from './watch.js';

/** One emit in flight, for one followed owner. */
interface Round {
  readonly _flight: Flight;
  /** The subscriptions that it may yet call, and whether each one's filter has been asked. */
  readonly _due: Map<Watch, boolean>;
  /** Those that have, or will have, an outcome. */
  readonly _seen: Set<Watch>;
}

/**
 * Gives each of an owner's subscriptions one outcome for each emit of its class. That is the first
 * obstacle that it meets: as the emit begins, as it goes on, or else whatever stopped the emit.
 */
export class Explainer {
  readonly #hub: Hub;
  readonly #journal: Journal;
  readonly #trail: Trail;
  /** By depth. An emit that began before the owner was followed has none. */
  readonly #rounds: (Round | undefined)[] = [];
  /** By depth: the latest subscription made there, which is the one that a replay is for. */
  readonly #newest: (Watch | undefined)[] = [];

  constructor(journal: Journal, trail: Trail) {
    const hub = journal._hub;
    this.#hub = hub;
    this.#journal = journal;
    this.#trail = trail;
    for (const row of allRows(hub)) {
      const watch = trail._list._admit(hub, row);
      const missed = watch && this.#latestFor(watch);
      if (!missed || activeSince(hub, row) <= missed._route._added) continue;
      // It may have heard that, and been paused and resumed since.
      const isRuledOut =
        missed.heardCount === missed.heard.length && !missed.heard.includes(watch._name);
      if (isRuledOut) trail._note(watch, missed, 'too late');
    }
  }

  _enter(flight: Flight): void {
    const depth = depthOf(this.#hub);
    const { _entry: entry } = flight;
    const route = entry._route;
    const round: Round = { _flight: flight, _due: new Map(), _seen: new Set() };
    const trail = this.#trail;
    this.#rounds[depth] = round;
    for (const watch of trail._list._all) {
      if (!watch._hears(route._type)) continue;
      if (entry.origin === 'replay' && watch !== this.#newest[depth - 1]) continue;
      round._seen.add(watch);
      if (this.#isForAnother(watch, entry)) continue;
      const pauser = watch._pausedBy;
      if (watch._ending) trail._note(watch, entry, 'ended', watch._endedBy);
      else if (pauser) trail._note(watch, entry, 'paused', pauser);
      else round._due.set(watch, false);
    }
  }

  _filter(row: Row): void {
    const watch = this.#trail._list._at(this.#hub, row);
    const due = this.#rounds[depthOf(this.#hub)]?._due;
    if (watch && due?.has(watch)) due.set(watch, true);
  }

  _call(row: Row): void {
    const watch = this.#trail._list._at(this.#hub, row);
    const round = watch && this.#rounds[depthOf(this.#hub)];
    if (!round) return;
    round._due.delete(watch);
    this.#trail._note(watch, round._flight._entry, 'heard');
  }

  _exit(): void {
    const depth = depthOf(this.#hub);
    const round = this.#rounds[depth];
    if (!round) return;
    this.#rounds[depth] = undefined;
    const { _entry: entry } = round._flight;
    for (const [watch, asked] of round._due) {
      if (asked) this.#trail._note(watch, entry, 'filtered');
      else if (entry.canceledBy) this.#trail._note(watch, entry, 'canceled', entry.canceledBy);
      // What is left is a weak bag's, whose owner has been collected.
      else if (isRunaway(this.#hub)) this.#trail._note(watch, entry, 'runaway');
    }
  }

  _made(row: Row): void {
    const watch = this.#trail._list._admit(this.#hub, row);
    this.#newest[depthOf(this.#hub)] = watch;
    if (watch?._kind !== 'subscription') return;
    // One that is made again was told of each emit since it ended.
    const isFirst = Object.keys(watch._outcomes).length === 0;
    let told = false;
    for (const round of this.#rounds) {
      const entry = round?._flight._entry;
      if (!entry || entry.origin === 'replay' || !watch._hears(entry._route._type)) continue;
      if (round._seen.has(watch)) continue;
      round._seen.add(watch);
      if (this.#isForAnother(watch, entry)) continue;
      this.#trail._note(watch, entry, 'too late');
      told = true;
    }
    const missed = isFirst && !told && this.#latestFor(watch);
    if (missed) this.#trail._note(watch, missed, 'too late');
  }

  _switched(row: Row): void {
    const watch = this.#trail._list._at(this.#hub, row);
    const pauser = watch?._pausedBy;
    if (pauser) this.#interrupt(watch, 'paused', pauser);
  }

  _ending(row: Row, cause: Cause): void {
    const watch = this.#trail._list._at(this.#hub, row);
    if (!watch) return;
    watch._end(cause, this.#journal._flight?._running);
    this.#trail._list._retire(this.#hub, row, watch);
    this.#interrupt(watch, 'ended', watch._endedBy);
  }

  _duplicate(row: Row): void {
    const watch = this.#trail._list._at(this.#hub, row);
    if (!watch) return;
    watch._duplicated = true;
    this.#trail._note(watch, undefined, 'duplicate', this.#journal._flight?._running);
  }

  _moved(bag: BagNode): void {
    for (const row of rowsUnder(this.#hub, bag)) {
      const gone = this.#trail._list._review(this.#hub, row);
      if (gone) for (const round of this.#rounds) round?._due.delete(gone);
    }
  }

  /** Notes it, if the emit's target rules the subscription out. */
  #isForAnother(watch: Watch, entry: Entry): boolean {
    const route = entry._route;
    if (watch._isAimedPast(route)) {
      const by = route._target === undefined ? undefined : nameOfKey(route._target);
      this.#trail._note(watch, entry, 'another target', by);
      return true;
    }
    if (!route._stale || watch._target === undefined) return false;
    this.#trail._note(watch, entry, 'target dropped');
    return true;
  }

  /** Gives the emits in flight that were still to call it their reason not to. */
  #interrupt(watch: Watch, reason: Reason, by: string | undefined): void {
    if (isRunaway(this.#hub)) return;
    for (const round of this.#rounds) {
      if (round?._due.get(watch) !== false || round._flight._canceled) continue;
      round._due.delete(watch);
      this.#trail._note(watch, round._flight._entry, reason, by);
    }
  }

  /** The latest emit in the log that it would have heard. */
  #latestFor(watch: Watch): Entry | undefined {
    let latest: Entry | undefined;
    for (const entry of this.#journal._entries._all((type) => watch._hears(type))) {
      if (entry.origin === 'replay' || entry._route._stale || watch._isAimedPast(entry._route))
        continue;
      if (entry.id > (latest?.id ?? 0)) latest = entry;
    }
    return latest;
  }
}
