import { assertEventClass, isObject } from '../../core/internal/checks.js';
import { SubscriptionBag } from '../../index.js';
import { isDestroyed } from '../profiler/destroyed.js';
import type { Entry } from './entry.js';
import { nameOf, nameOfType } from './names.js';
import { outcomeText } from './sentences.js';
import { Shelves } from './shelves.js';
import type { Outcome, Reason } from './types.js';
import { covers, type Watch } from './watch.js';
import { Watchlist } from './watchlist.js';

interface Step {
  readonly _order: number;
  readonly _watch: Watch;
  readonly _outcome: Outcome;
}

/** What the inspector knows beyond one owner. */
export interface Surroundings {
  /** The classes that the bus has seen. */
  readonly _known: readonly Function[];
  /** The class of each event in the queue. */
  readonly _waiting: readonly Function[];
}

/** What a followed owner has heard and missed. It does not lead to the bus once its list lets go. */
export class Trail {
  readonly _name: string;
  readonly _list: Watchlist;
  readonly #owner: WeakRef<object> | undefined;
  readonly #limit: number;
  /** By reason, then by class. */
  readonly #steps = new Map<Reason, Shelves<string, Step>>();
  #order = 0;

  constructor(owner: unknown, limit: number) {
    this._name = nameOf(owner);
    this._list = new Watchlist(owner);
    this.#owner = isObject(owner) ? new WeakRef(owner) : undefined;
    this.#limit = limit;
  }

  get _log(): Outcome[] {
    return this.#inOrder().map((step) => step._outcome);
  }

  _note(watch: Watch, emit: Entry | undefined, reason: Reason, by?: string): void {
    const event = emit?.name ?? watch._event!;
    const text = outcomeText(watch, event, reason, by);
    const outcome = { emit, handler: watch._name, reason, by, text };
    watch._outcomes[reason] = { count: (watch._outcomes[reason]?.count ?? 0) + 1, latest: outcome };
    if (!this.#steps.has(reason)) this.#steps.set(reason, new Shelves(this.#limit));
    this.#steps.get(reason)!._add(event, {
      _order: this.#order++,
      _watch: watch,
      _outcome: outcome,
    });
  }

  _why(type: unknown, around: Surroundings): string {
    const asked = assertEventClass(type);
    const name = nameOfType(asked);
    const steps = this.#inOrder().filter(
      ({ _outcome: { emit } }) => emit && covers(asked, (emit as Entry)._route._type),
    );
    const latest = latestOf(steps);
    // In a busy game, the latest event is nearly always for someone else.
    const latestOwn = latestOf(steps.filter((step) => step._outcome.reason !== 'another target'));
    const lines = [...this._list._all]
      .filter((watch) => watch._hears(asked) || latest.has(watch))
      .map((watch) => {
        const [last, own] = [latest.get(watch), latestOwn.get(watch)];
        if (!last) return untriedText(watch, name);
        return own && own !== last ? `${last.text} Before that, ${own.text}` : last.text;
      });
    if (lines.length === 0) {
      const cause = isOver(this.#owner?.deref()) ? ': it is destroyed or disposed' : '';
      lines.push(`${this._name} has no subscription to ${name}${cause}.`);
    }

    const waiting = around._waiting.filter((each) => covers(asked, each)).length;
    if (waiting > 0) lines.push(`The queue holds ${waiting} ${name}, until the next flush().`);
    const strangers = around._known.filter((each) => !covers(asked, each) && !covers(each, asked));
    if (strangers.some((each) => nameOfType(each) === name)) {
      lines.push(`The bus has seen another class named ${name}. Is its module loaded twice?`);
    }
    return [...new Set(lines)].join('\n');
  }

  #inOrder(): Step[] {
    return [...this.#steps.values()]
      .flatMap((shelves) => shelves._all())
      .sort((a, b) => a._order - b._order);
  }
}

const isOver = (owner: unknown): boolean =>
  owner instanceof SubscriptionBag ? owner.disposed : isDestroyed(owner);

/** Each subscription's outcome of the emit that began last. */
function latestOf(steps: readonly Step[]): Map<Watch, Outcome> {
  const latest = new Map<Watch, Outcome>();
  for (const { _watch: watch, _outcome: outcome } of steps) {
    if (outcome.emit!.id >= (latest.get(watch)?.emit!.id ?? 0)) latest.set(watch, outcome);
  }
  return latest;
}

function untriedText(watch: Watch, event: string): string {
  const pauser = watch._pausedBy;
  const state = watch._ending ? 'has ended' : pauser ? `is paused by ${pauser}` : 'is listening';
  return `${watch._name} ${state}, and no ${event} has been emitted for it while it was followed.`;
}
