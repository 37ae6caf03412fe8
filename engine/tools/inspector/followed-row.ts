import type { BusView, EndCause, Row, RowPointer } from '../../core/internal/tools.js';
import type { SubscriptionBag } from '../../index.js';
import {
  isSameKey,
  keyFor,
  nameOfBag,
  nameOfCall,
  nameOfKey,
  nameOfType,
} from '../shared/names.js';
import { endCauseText, type ExplainedRow } from './explanations.js';
import { type Routing, UNKNOWN_TARGET } from './log-entry.js';
import type { FollowedSubscription, Outcome, Reason } from './types.js';

/** What a timer's ticket has beyond any other. */
interface TimerPointer {
  readonly _clock?: { _remainingMs(timer: unknown): number };
}

/** Whether a subscription to `base` hears events of `type`. With no base, it is `onAny`. */
export const matchesClass = (base: Function | undefined, type: Function): boolean =>
  base === undefined ||
  base === type ||
  Object.prototype.isPrototypeOf.call(base.prototype, type.prototype);

export function pausingBagName(view: BusView, bag: SubscriptionBag): string | undefined {
  const pausedBy = view._pausedBy(bag);
  return pausedBy && nameOfBag(pausedBy);
}

/** One subscription, timer or script of a followed owner. Once it has ended, it holds only names. */
export class FollowedRow implements ExplainedRow {
  readonly _kind: FollowedSubscription['kind'];
  readonly _name: string;
  readonly _type: Function | undefined;
  readonly _event: string | undefined;
  readonly _target: string | undefined;
  /** Whether it is another owner's, in a nested bag. */
  _isNested = false;
  _wasDuplicated = false;
  _endText: string | undefined;
  _endedBy: string | undefined;
  readonly _outcomes: Partial<Record<Reason, { count: number; latest: Outcome }>> = {};
  readonly #targetKey: unknown;
  /** What makes it the same subscription, if it is made again. */
  readonly #identity: readonly unknown[];
  #live: { readonly _view: BusView; readonly _pointer: RowPointer } | undefined;
  /** As it stood when it was last looked at. */
  #bag = '';
  #pausedBy: string | undefined;
  #remainingMs: number | undefined;

  constructor(view: BusView, row: Row) {
    const info = view._describe(row);
    this._kind = info._kind as FollowedSubscription['kind'];
    this._name = nameOfCall(info._owner, info._handler);
    this._type = info._channel?._type;
    this._event = info._channel && nameOfType(this._type);
    this.#targetKey = keyFor(info._target);
    this._target = info._target === undefined ? undefined : nameOfKey(this.#targetKey);
    const owner = keyFor(info._owner);
    this.#identity = [this._kind, this._type, keyFor(info._handler), owner, this.#targetKey];
  }

  /** The nearest disabled bag, if it is paused. */
  get _pausedBy(): string | undefined {
    const live = this.#live;
    return live
      ? pausingBagName(live._view, live._view._bagAt(live._pointer._row))
      : this.#pausedBy;
  }

  _isSameAs(other: FollowedRow): boolean {
    return this.#identity.every((part, index) => isSameKey(part, other.#identity[index]));
  }

  _matchesType(type: Function): boolean {
    return this._kind === 'subscription' && matchesClass(this._type, type);
  }

  _hasOtherTarget({ _target: target }: Routing): boolean {
    if (this.#targetKey === undefined || target === UNKNOWN_TARGET) return false;
    return !isSameKey(this.#targetKey, target);
  }

  _attach(view: BusView, pointer: RowPointer): void {
    this.#live = { _view: view, _pointer: pointer };
    this._endText = this._endedBy = undefined;
    this._wasDuplicated = false;
  }

  _end(cause: EndCause, handler: string | undefined): void {
    this._detach();
    this._endText = endCauseText(cause, handler);
    this._endedBy = cause === 'once' ? undefined : handler;
    this.#remainingMs = undefined;
  }

  _detach(): void {
    this.#refresh();
    this.#live = undefined;
  }

  _snapshot(): FollowedSubscription {
    this.#refresh();
    return {
      kind: this._kind,
      name: this._name,
      event: this._event,
      target: this._target,
      bag: this.#bag,
      state: this._endText ? 'ended' : this.#pausedBy ? 'paused' : 'listening',
      detail: this._endText ?? this.#pausedBy,
      remainingMs: this.#remainingMs,
      outcomes: { ...this._outcomes },
    };
  }

  #refresh(): void {
    if (!this.#live) return;
    const { _view: view, _pointer: pointer } = this.#live;
    this.#bag = nameOfBag(view._bagAt(pointer._row));
    this.#pausedBy = this._pausedBy;
    this.#remainingMs = (pointer as TimerPointer)._clock?._remainingMs(pointer);
  }
}
