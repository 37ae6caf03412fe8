import type { BusView, EndCause, Row, RowPointer } from '../../core/internal/tools.js';
import type { SubscriptionBag } from '../../index.js';
import { capturedSiteAt } from '../shared/call-site-probe.js';
import {
  hasHandler,
  isSameKey,
  keyFor,
  labelOf,
  nameOf,
  nameOfBag,
  nameOfCall,
  nameOfKey,
  nameOfType,
} from '../shared/names.js';
import { endCauseText, type ExplainedRow, stoppedText } from './explanations.js';
import { type Routing, UNKNOWN_TARGET } from './log-entry.js';
import type { FollowedSubscription, Outcome, Reason } from './types.js';

/** The pointer to a timer or a sleep also has a clock, which knows the remaining time. */
interface TimerPointer {
  readonly _clock?: { _remainingMs(timer: unknown): number };
}

/** The kinds of row that make no progress at a time scale of 0. */
const TIMED_KINDS: readonly FollowedSubscription['kind'][] = ['timer', 'sleep', 'tween'];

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
  readonly _label: string | undefined;
  readonly _isAwaited: boolean;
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
  /** This field and the ones after it are copied from the row by `#refresh`, and outlive the row. */
  #bag = '';
  #pausedBy: string | undefined;
  #remainingMs: number | undefined;
  #timeScale = 1;
  #stoppedText: string | undefined;
  #site: string | undefined;

  constructor(view: BusView, row: Row) {
    const info = view._describe(row);
    this._kind = info._kind as FollowedSubscription['kind'];
    if (hasHandler(info)) this._name = nameOfCall(info._owner, info._handler);
    else this._name = info._owner === undefined ? '(no owner)' : nameOf(info._owner);
    this._label = labelOf(info);
    this._isAwaited = info._isAwaited;
    this._type = info._channel?._type;
    this._event = info._channel && nameOfType(this._type);
    this.#targetKey = keyFor(info._target);
    this._target = info._target === undefined ? undefined : nameOfKey(this.#targetKey);
    const [handler, owner] = [keyFor(info._handler), keyFor(info._owner)];
    this.#identity = [this._kind, this._type, this._label, handler, owner, this.#targetKey];
  }

  /** The name of the nearest disabled bag, if the row is paused. */
  get _pausedBy(): string | undefined {
    const live = this.#live;
    return live
      ? pausingBagName(live._view, live._view._bagAt(live._pointer._row))
      : this.#pausedBy;
  }

  /** If only a time scale of 0 stops this timer, sleep or tween, a text that says so. */
  get _stoppedText(): string | undefined {
    this.#refresh();
    return this.#stoppedText;
  }

  /** Whether it is a wait that remains only for an emit that began before its target was dropped. */
  get _isTargetDropped(): boolean {
    const live = this.#live;
    // Describing a row allocates an object, and a row with no target needs none.
    if (!live || this.#targetKey === undefined) return false;
    return live._view._describe(live._pointer._row)._isTargetDropped;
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
    this._endText = endCauseText(this, cause, handler);
    this._endedBy = cause === 'once' ? undefined : handler;
    this.#remainingMs = this.#stoppedText = undefined;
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
      label: this._label,
      target: this._target,
      site: this.#site,
      bag: this.#bag,
      state: this._endText ? 'ended' : this.#pausedBy ? 'paused' : 'listening',
      detail: this._endText ?? this.#pausedBy ?? this.#stoppedText,
      timeScale: this.#timeScale,
      remainingMs: this.#remainingMs,
      outcomes: { ...this._outcomes },
    };
  }

  #refresh(): void {
    if (!this.#live) return;
    const { _view: view, _pointer: pointer } = this.#live;
    const bag = view._bagAt(pointer._row);
    this.#bag = nameOfBag(bag);
    this.#pausedBy = this._pausedBy;
    this.#timeScale = view._combinedTimeScale(bag);
    const isTimed = !this.#pausedBy && TIMED_KINDS.includes(this._kind);
    const stoppedBy = isTimed ? view._stoppedBy(bag) : undefined;
    this.#stoppedText = stoppedBy && stoppedText(nameOfBag(stoppedBy));
    this.#site = capturedSiteAt(view, pointer._row);
    this.#remainingMs = (pointer as TimerPointer)._clock?._remainingMs(pointer);
  }
}
