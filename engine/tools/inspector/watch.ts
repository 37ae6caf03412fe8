import type { BusView, EndCause, Row, RowPointer } from '../../core/internal/tools.js';
import type { SubscriptionBag } from '../../index.js';
import { type Route, UNKNOWN_TARGET } from './entry.js';
import { isSameKey, keyFor, nameOfBag, nameOfCall, nameOfKey, nameOfType } from './names.js';
import { endingText, type Subject } from './sentences.js';
import type { FollowedSubscription, Outcome, Reason } from './types.js';

/** What a timer's ticket has beyond any other. */
interface Timed {
  readonly _clock?: { _remainingMs(timer: unknown): number };
}

/** Whether a subscription to `base` hears events of `type`. With no base, it is `onAny`. */
export const covers = (base: Function | undefined, type: Function): boolean =>
  base === undefined ||
  base === type ||
  Object.prototype.isPrototypeOf.call(base.prototype, type.prototype);

export function pauserOf(view: BusView, bag: SubscriptionBag): string | undefined {
  const pauser = view._pausedBy(bag);
  return pauser && nameOfBag(pauser);
}

/** One subscription, timer or script of a followed owner. Once it has ended, it holds only names. */
export class Watch implements Subject {
  readonly _kind: FollowedSubscription['kind'];
  readonly _name: string;
  readonly _type: Function | undefined;
  readonly _event: string | undefined;
  readonly _target: string | undefined;
  /** Whether it is another owner's, in a nested bag. */
  _nested = false;
  _duplicated = false;
  _ending: string | undefined;
  _endedBy: string | undefined;
  readonly _outcomes: Partial<Record<Reason, { count: number; latest: Outcome }>> = {};
  readonly #targetKey: unknown;
  /** What makes it the same subscription, if it is made again. */
  readonly #identity: readonly unknown[];
  #live: { readonly _view: BusView; readonly _ticket: RowPointer } | undefined;
  /** As it stood when it was last looked at. */
  #bag = '';
  #pausedBy: string | undefined;
  #remainingMs: number | undefined;

  constructor(view: BusView, row: Row) {
    const facts = view._describe(row);
    this._kind = facts._kind as FollowedSubscription['kind'];
    this._name = nameOfCall(facts._owner, facts._handler);
    this._type = facts._channel?._type;
    this._event = facts._channel && nameOfType(this._type);
    this.#targetKey = keyFor(facts._target);
    this._target = facts._target === undefined ? undefined : nameOfKey(this.#targetKey);
    const owner = keyFor(facts._owner);
    this.#identity = [this._kind, this._type, keyFor(facts._handler), owner, this.#targetKey];
  }

  /** The nearest disabled bag, if it is paused. */
  get _pausedBy(): string | undefined {
    const live = this.#live;
    return live ? pauserOf(live._view, live._view._bagAt(live._ticket._row)) : this.#pausedBy;
  }

  _isLike(other: Watch): boolean {
    return this.#identity.every((part, index) => isSameKey(part, other.#identity[index]));
  }

  _hears(type: Function): boolean {
    return this._kind === 'subscription' && covers(this._type, type);
  }

  _isAimedPast({ _target: target }: Route): boolean {
    if (this.#targetKey === undefined || target === UNKNOWN_TARGET) return false;
    return !isSameKey(this.#targetKey, target);
  }

  _begin(view: BusView, ticket: RowPointer): void {
    this.#live = { _view: view, _ticket: ticket };
    this._ending = this._endedBy = undefined;
    this._duplicated = false;
  }

  _end(cause: EndCause, handler: string | undefined): void {
    this._letGo();
    this._ending = endingText(cause, handler);
    this._endedBy = cause === 'once' ? undefined : handler;
    this.#remainingMs = undefined;
  }

  _letGo(): void {
    this.#look();
    this.#live = undefined;
  }

  _snapshot(): FollowedSubscription {
    this.#look();
    return {
      kind: this._kind,
      name: this._name,
      event: this._event,
      target: this._target,
      bag: this.#bag,
      state: this._ending ? 'ended' : this.#pausedBy ? 'paused' : 'listening',
      detail: this._ending ?? this.#pausedBy,
      remainingMs: this.#remainingMs,
      outcomes: { ...this._outcomes },
    };
  }

  #look(): void {
    if (!this.#live) return;
    const { _view: view, _ticket: ticket } = this.#live;
    this.#bag = nameOfBag(view._bagAt(ticket._row));
    this.#pausedBy = this._pausedBy;
    this.#remainingMs = (ticket as Timed)._clock?._remainingMs(ticket);
  }
}
