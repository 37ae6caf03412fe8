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
import {
  endCauseText,
  type ExplainedRow,
  type NamedPause,
  pausedByText,
  stoppedText,
} from './explanations.js';
import { type Routing, UNKNOWN_TARGET } from './log-entry.js';
import type { FollowedSubscription, Outcome, Reason } from './types.js';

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

/** Returns why a row is paused, if it is. */
export function pauseAt(view: BusView, row: Row): NamedPause | undefined {
  const pause = view._pauseAt(row);
  if (!pause) return undefined;
  const { _reason: reason, _by: by } = pause;
  return {
    _reason: reason,
    _by: reason === 'paused' ? nameOfBag(by as SubscriptionBag) : nameOf(by),
  };
}

/** Says why a bag's time stands still, unless the reason is an ordinary pause. */
function whyStopped(
  view: BusView,
  bag: SubscriptionBag,
  pause: NamedPause | undefined,
): string | undefined {
  if (pause) return pause._reason === 'paused' ? undefined : `${pause._by} is ${pause._reason}`;
  const stoppedBy = view._stoppedBy(bag);
  return stoppedBy && stoppedText(nameOfBag(stoppedBy));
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
  /** For a `wait`, its subscription, listener or tween. */
  _inner: FollowedRow | undefined;
  /** Whether this is the `_inner` of a wait, and so is not listed by itself. */
  _isInner = false;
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
  #pause: NamedPause | undefined;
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

  /** The row's bag, unless the row has ended or is no longer followed. */
  get _liveBag(): SubscriptionBag | undefined {
    return this.#live?._view._bagAt(this.#live._pointer._row);
  }

  /** Why the row is paused, if it is. */
  get _pause(): NamedPause | undefined {
    const live = this.#live;
    return live ? pauseAt(live._view, live._pointer._row) : this.#pause;
  }

  /** If a time scale of 0 or its owner's leaving stops this timer, sleep or tween, says so. */
  get _stoppedText(): string | undefined {
    this.#refresh();
    // The inner row of an ended wait may have been reused by a newer wait.
    return this._inner && !this._endText ? this._inner._stoppedText : this.#stoppedText;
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
    this._endText = this._endedBy = this._inner = undefined;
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

  /** A wait is shown with the details of its inner row. */
  _snapshot(): FollowedSubscription {
    const stopped = this._stoppedText;
    const inner = this._inner ?? this;
    return {
      kind: this._kind,
      name: this._name,
      event: inner._event,
      label: inner._label,
      target: inner._target,
      site: this.#site,
      bag: this.#bag,
      state: this._endText ? 'ended' : this.#pause ? 'paused' : 'listening',
      detail: this._endText ?? pausedByText(this.#pause) ?? stopped,
      timeScale: this.#timeScale,
      remainingMs: this._endText ? undefined : inner.#remainingMs,
      outcomes: { ...this._outcomes, ...inner._outcomes },
    };
  }

  #refresh(): void {
    if (!this.#live) return;
    const { _view: view, _pointer: pointer } = this.#live;
    const bag = view._bagAt(pointer._row);
    this.#bag = nameOfBag(bag);
    const pause = (this.#pause = this._pause);
    this.#timeScale = view._combinedTimeScale(bag);
    this.#site = capturedSiteAt(view, pointer._row);
    this.#remainingMs = view._remainingMsAt(pointer._row);
    const isTimed =
      this._kind === 'wait' ? this.#remainingMs !== undefined : TIMED_KINDS.includes(this._kind);
    this.#stoppedText = isTimed ? whyStopped(view, bag, pause) : undefined;
  }
}
