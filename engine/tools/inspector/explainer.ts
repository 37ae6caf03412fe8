import type { BusView, EndCause, Row } from '../../core/internal/tools.js';
import type { SubscriptionBag } from '../../index.js';
import type { Entry } from './entry.js';
import type { Flight } from './flight.js';
import type { Journal } from './journal.js';
import { Round } from './round.js';
import type { Trail } from './trail.js';
import type { Reason } from './types.js';
import type { Watch } from './watch.js';

/** Tells one followed owner's trail, and the emits in flight, what happens to its subscriptions. */
export class Explainer {
  readonly #view: BusView;
  readonly #journal: Journal;
  readonly #trail: Trail;
  /** By depth. Most emits concern no subscription of the owner's, and get none. */
  readonly #rounds: (Round | undefined)[] = [];
  /** By depth: the latest subscription made there, which is the one that a replay is for. */
  readonly #newest: (Watch | undefined)[] = [];

  constructor(journal: Journal, trail: Trail) {
    const view = journal._view;
    this.#view = view;
    this.#journal = journal;
    this.#trail = trail;
    for (const row of view._allRows()) {
      const watch = trail._list._admit(view, row);
      // One that has been resumed is as new as that, and may have been there all along.
      const missed = watch && !journal._switched.has(row) && this.#latestFor(watch);
      if (!missed || view._activeSince(row) <= missed._route._added) continue;
      // It may have heard that, ended, and been made again.
      const { heard, heardCount } = missed;
      if (heardCount > heard.length || heard.includes(watch._name)) continue;
      trail._note(watch, missed, 'too late');
    }
  }

  _enter(flight: Flight): void {
    const depth = this.#view._depth;
    const { origin, _route: route } = flight._entry;
    this.#rounds[depth] = undefined;
    for (const watches of this.#trail._list._hearing(route._type)) {
      for (const watch of watches) {
        if (origin !== 'replay' || watch === this.#newest[depth - 1])
          this.#roundOf(flight, depth)._begin(watch);
      }
    }
  }

  _filter(row: Row): void {
    const watch = this.#watchAt(row);
    if (watch) this.#round?._ask(watch);
  }

  _call(row: Row): void {
    const watch = this.#watchAt(row);
    const flight = watch && this.#journal._flight;
    if (flight) this.#roundOf(flight, this.#view._depth)._hear(watch);
  }

  _exit(): void {
    this.#round?._finish(this.#view._isRunaway);
    this.#rounds[this.#view._depth] = undefined;
  }

  _made(row: Row): void {
    const watch = this.#trail._list._admit(this.#view, row);
    this.#newest[this.#view._depth] = watch;
    if (watch?._kind !== 'subscription') return;
    // One that is made again was told of each emit since it ended.
    const isFirst = Object.keys(watch._outcomes).length === 0;
    const late = this.#journal._flights.filter(
      (flight, depth) => flight && this.#roundOf(flight, depth)._joinLate(watch),
    );
    const missed = isFirst && late.length === 0 && this.#latestFor(watch);
    if (missed) this.#trail._note(watch, missed, 'too late');
  }

  _switched(row: Row): void {
    const watch = this.#watchAt(row);
    const pauser = watch?._pausedBy;
    if (pauser) this.#interrupt(watch, 'paused', pauser);
  }

  _ending(row: Row, cause: EndCause): void {
    const watch = this.#watchAt(row);
    if (!watch) return;
    watch._end(cause, this.#journal._flight?._running);
    this.#trail._list._retire(this.#view, row, watch);
    this.#interrupt(watch, 'ended', watch._endedBy);
  }

  _duplicate(row: Row): void {
    const watch = this.#watchAt(row);
    if (!watch) return;
    watch._duplicated = true;
    this.#trail._note(watch, undefined, 'duplicate', this.#journal._flight?._running);
  }

  _reparented(bag: SubscriptionBag): void {
    for (const row of this.#view._rowsUnder(bag)) {
      const gone = this.#trail._list._review(this.#view, row);
      if (gone) for (const round of this.#rounds) round?._drop(gone);
    }
  }

  get #round(): Round | undefined {
    return this.#rounds[this.#view._depth];
  }

  #roundOf(flight: Flight, depth: number): Round {
    this.#rounds[depth] ??= new Round(flight, this.#trail);
    return this.#rounds[depth];
  }

  #watchAt(row: Row): Watch | undefined {
    return this.#trail._list._at(this.#view, row);
  }

  #interrupt(watch: Watch, reason: Reason, by: string | undefined): void {
    if (this.#view._isRunaway) return;
    for (const round of this.#rounds) round?._interrupt(watch, reason, by);
  }

  /** The latest emit in the log that it would have heard. */
  #latestFor(watch: Watch): Entry | undefined {
    let latest: Entry | undefined;
    for (const entry of this.#journal._entries._all((type) => watch._hears(type))) {
      const { origin, _route: route } = entry;
      if (origin === 'replay' || route._stale || watch._isAimedPast(route)) continue;
      if (entry.id > (latest?.id ?? 0)) latest = entry;
    }
    return latest;
  }
}
