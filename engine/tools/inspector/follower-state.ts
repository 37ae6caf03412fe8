import { assertEventClass, isObject } from '../../core/internal/checks.js';
import type { BusView } from '../../core/internal/tools.js';
import { SubscriptionBag, Tick } from '../../index.js';
import { isDestroyed } from '../shared/destroyed.js';
import { nameOf, nameOfType } from '../shared/names.js';
import { outcomeText, pausedByText } from './explanations.js';
import { type FollowedRow, matchesClass } from './followed-row.js';
import { FollowedRowSet } from './followed-row-set.js';
import type { LogEntry } from './log-entry.js';
import { RecentByKey } from './recent-by-key.js';
import { timeEffectsOn } from './time-effects.js';
import type { Outcome, Reason, TimeEffect } from './types.js';

/** An outcome, with its subscription and its position in the follower's log. */
interface OutcomeRecord {
  readonly _order: number;
  readonly _followed: FollowedRow;
  readonly _outcome: Outcome;
}

/** The facts about the whole bus that `why` needs. */
export interface BusContext {
  /** The bus, or `undefined` once the follower is disposed. */
  readonly _view: BusView | undefined;
  /** The classes that the bus has seen. */
  readonly _knownTypes: readonly Function[];
  /** The class of each event in the queue. */
  readonly _queuedTypes: readonly Function[];
}

/**
 * The data behind a `Follower`: the followed rows, and what each received and missed. After
 * `_rows._detach()`, it no longer refers to the bus.
 */
export class FollowerState {
  readonly _name: string;
  readonly _rows: FollowedRowSet;
  readonly #owner: WeakRef<object> | undefined;
  readonly #limit: number;
  /** The latest outcomes, by reason and then by event name. */
  readonly #records = new Map<Reason, RecentByKey<string, OutcomeRecord>>();
  #order = 0;

  constructor(owner: unknown, limit: number) {
    this._name = nameOf(owner);
    this._rows = new FollowedRowSet(owner);
    this.#owner = isObject(owner) ? new WeakRef(owner) : undefined;
    this.#limit = limit;
  }

  get _log(): Outcome[] {
    return this.#inOrder().map((record) => record._outcome);
  }

  /** Adds an outcome to the log, and to the subscription's counts. */
  _record(followed: FollowedRow, emit: LogEntry | undefined, reason: Reason, by?: string): void {
    const event = emit?.name ?? followed._event ?? `(${followed._kind})`;
    const text = outcomeText(followed, event, reason, by, emit?._routing._isStale === true);
    const outcome = { emit, handler: followed._name, reason, by, text };
    followed._outcomes[reason] = {
      count: (followed._outcomes[reason]?.count ?? 0) + 1,
      latest: outcome,
    };
    if (!this.#records.has(reason)) this.#records.set(reason, new RecentByKey(this.#limit));
    this.#records.get(reason)!._add(event, {
      _order: this.#order++,
      _followed: followed,
      _outcome: outcome,
    });
  }

  /** Returns the pauses and factors that apply to some of the followed rows, or to any of them. */
  _effects({ _view: view }: BusContext, rows = [...this._rows._all]): TimeEffect[] {
    return view
      ? timeEffectsOn(
          view,
          rows.flatMap((followed) => followed._liveBag ?? []),
        )
      : [];
  }

  /** Implements `Follower.why`: one line for each subscription, then any hints about the bus. */
  _why(type: unknown, context: BusContext): string {
    const asked = assertEventClass(type);
    const name = nameOfType(asked);
    const records = this.#inOrder().filter(
      ({ _outcome: { emit } }) => emit && matchesClass(asked, (emit as LogEntry)._routing._type),
    );
    const latest = latestOutcomes(records);
    // In a busy game, the latest event is nearly always for another target. So also find the latest
    // one that was not.
    const latestForOwnTarget = latestOutcomes(
      records.filter((record) => record._outcome.reason !== 'another target'),
    );
    const all = [...this._rows._all];
    const matching = all.filter((followed) => followed._matchesType(asked) || latest.has(followed));
    const lines = matching.map((followed) => {
      const [last, own] = [latest.get(followed), latestForOwnTarget.get(followed)];
      if (!last) return noEmitText(followed, name);
      return own && own !== last ? `${last.text} Before that, ${own.text}` : last.text;
    });
    if (lines.length === 0) {
      const cause = isDestroyedOrDisposed(this.#owner?.deref())
        ? ': it is destroyed or disposed'
        : '';
      lines.push(`${this._name} has no subscription to ${name}${cause}.`);
    }

    const isAboutTime = matchesClass(Tick, asked);
    if (isAboutTime) lines.push(...all.flatMap(waitingLines));
    for (const { factor, text } of this._effects(context, isAboutTime ? all : matching))
      if (isAboutTime || factor === undefined) lines.push(text);

    const queuedCount = context._queuedTypes.filter((each) => matchesClass(asked, each)).length;
    if (queuedCount > 0)
      lines.push(`The queue holds ${queuedCount} ${name}, until the next flush().`);
    const unrelatedTypes = context._knownTypes.filter(
      (each) => !matchesClass(asked, each) && !matchesClass(each, asked),
    );
    if (unrelatedTypes.some((each) => nameOfType(each) === name)) {
      lines.push(`The bus has seen another class named ${name}. Is its module loaded twice?`);
    }
    return [...new Set(lines)].join('\n');
  }

  #inOrder(): OutcomeRecord[] {
    return [...this.#records.values()]
      .flatMap((recent) => recent._all())
      .sort((a, b) => a._order - b._order);
  }
}

const isDestroyedOrDisposed = (owner: unknown): boolean =>
  owner instanceof SubscriptionBag ? owner.disposed : isDestroyed(owner);

/** Returns each subscription's outcome for the emit that began last. */
function latestOutcomes(records: readonly OutcomeRecord[]): Map<FollowedRow, Outcome> {
  const latest = new Map<FollowedRow, Outcome>();
  for (const { _followed: followed, _outcome: outcome } of records) {
    if (outcome.emit!.id >= (latest.get(followed)?.emit!.id ?? 0)) latest.set(followed, outcome);
  }
  return latest;
}

/** Returns one line for a row whose time stands still, and none for any other. */
function waitingLines(followed: FollowedRow): string[] {
  const { _kind: kind, _name: name, _stoppedText: reason } = followed;
  return reason && !followed._isInner ? [`The ${kind} of ${name} waits, because ${reason}.`] : [];
}

/** Describes a subscription that has no outcome yet for this event class. */
function noEmitText(followed: FollowedRow, event: string): string {
  const pausedBy = pausedByText(followed._pause);
  const state = followed._endText
    ? 'has ended'
    : pausedBy
      ? `is paused by ${pausedBy}`
      : 'is listening';
  return `${followed._name} ${state}, and no ${event} has been emitted for it while it was followed.`;
}
