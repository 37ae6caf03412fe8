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

/** The pointer to a timer or a sleep also has a clock, which knows the remaining time. */
interface TimerPointer {
  readonly _clock?: { _remainingMs(timer: unknown): number };
}

/**
 * Returns whether a subscription to `base` receives events of class `type`. For `onAny`, `base` is
 * `undefined`.
 */
export const matchesClass = (base: Function | undefined, type: Function): boolean =>
  base === undefined ||
  base === type ||
  Object.prototype.isPrototypeOf.call(base.prototype, type.prototype);

/** Returns the name of the nearest disabled bag (this one or an ancestor), if there is one. */
export function pausingBagName(view: BusView, bag: SubscriptionBag): string | undefined {
  const pausedBy = view._pausedBy(bag);
  return pausedBy && nameOfBag(pausedBy);
}

/**
 * A subscription or resource that a follower tracks. After the row has ended, this object holds
 * only names and keys, so it keeps no owner or target alive.
 */
export class FollowedRow implements ExplainedRow {
  readonly _kind: FollowedSubscription['kind'];
  readonly _name: string;
  readonly _type: Function | undefined;
  readonly _event: string | undefined;
  readonly _target: string | undefined;
  /** Whether the row belongs to a different owner, whose bag is nested in the followed owner's. */
  _isNested = false;
  /** Whether a second, identical subscription was ignored. */
  _wasDuplicated = false;
  /** How the row ended, in words. It is `undefined` until then. */
  _endText: string | undefined;
  /** The name of the handler that ended the row. */
  _endedBy: string | undefined;
  readonly _outcomes: Partial<Record<Reason, { count: number; latest: Outcome }>> = {};
  readonly #targetKey: unknown;
  /** The values that must all match for a new row to count as this one, created again. */
  readonly #identity: readonly unknown[];
  /** The reference to the real row. It is cleared when the row ends or is no longer followed. */
  #live: { readonly _view: BusView; readonly _pointer: RowPointer } | undefined;
  /** This field and the next two are copied from the row by `#refresh`, and outlive the row. */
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

  /** The name of the nearest disabled bag, if the row is paused. */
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

  /** Returns whether this subscription has a target, and the emit is known not to be for it. */
  _hasOtherTarget({ _target: target }: Routing): boolean {
    if (this.#targetKey === undefined || target === UNKNOWN_TARGET) return false;
    return !isSameKey(this.#targetKey, target);
  }

  /** Links this object to a row, which may be a new row for a subscription that had ended. */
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

  /** Copies the row's final state, and drops the reference to the bus. */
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
