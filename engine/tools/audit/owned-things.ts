/** Finds the mistakes with things that were passed to `own`. */
import type { OwnedThing } from '../../core/internal/tools.js';
import type { SubscriptionBag } from '../../index.js';
import type { FindingLog } from './finding-log.js';
import { cannotFollow, stoppedTween } from './knell-messages.js';
import { shortTrace, type Sites } from './sites.js';
import { WeakList } from './weak-list.js';

/** A tween whose `await` never resumes once Knell has stopped it. */
interface Awaitable {
  /** The frames of the code that awaits it. */
  readonly _awaiters: Set<string>;
  _isStopped: boolean;
  _unwrap(): void;
}

/** A thing whose speed Knell cannot set. It may be unable to pause too. */
interface Limited {
  readonly _thing: WeakRef<OwnedThing>;
  readonly _bag: WeakRef<SubscriptionBag>;
  readonly _frames: readonly string[];
}

export class OwnedThings {
  readonly #sites: Sites;
  readonly #log: FindingLog;
  readonly #awaitables = new WeakMap<OwnedThing, Awaitable>();
  /** A tween that is owned again after it has ended gets a new entry. */
  readonly #byTween = new WeakMap<object, Awaitable>();
  readonly #wrapped = new WeakList<object>();
  readonly #limited = new Set<Limited>();

  constructor(sites: Sites, log: FindingLog) {
    this.#sites = sites;
    this.#log = log;
  }

  _onOwn(thing: OwnedThing, bag: SubscriptionBag, tween: object): void {
    const { setSpeed, guardAwait } = thing._adapter;
    if (guardAwait && !this.#awaitables.has(thing)) this.#watchAwaits(thing, tween);
    if (setSpeed || thing._isOwnedBy(bag)) return;
    const frames = this.#sites._userFrames(shortTrace());
    this.#limited.add({ _thing: new WeakRef(thing), _bag: new WeakRef(bag), _frames: frames });
  }

  _onStop(thing: OwnedThing): void {
    const awaitable = this.#awaitables.get(thing);
    if (!awaitable) return;
    awaitable._isStopped = true;
    this.#reportAwaiters(thing, awaitable);
  }

  _check(): void {
    for (const limited of this.#limited) {
      const [thing, bag] = [limited._thing.deref(), limited._bag.deref()];
      const isOwned = bag && thing?._isOwnedBy(bag);
      const action = isOwned && unmetDemand(thing!, bag);
      if (action) this.#log._report(limited._frames, cannotFollow(thing!._adapter.name, action));
      if (action || !isOwned) this.#limited.delete(limited);
    }
  }

  _dispose(): void {
    for (const tween of this.#wrapped._items()) this.#byTween.get(tween)!._unwrap();
  }

  /**
   * `await` calls `then` a microtask late, but reads it at once. So a getter shows the user's line,
   * and tells that line from Knell's own look at the result of a handler.
   */
  #watchAwaits(thing: OwnedThing, tween: object): void {
    let then: unknown = Reflect.get(tween, 'then');
    const awaitable: Awaitable = {
      _awaiters: new Set(),
      _isStopped: false,
      // oxlint-disable-next-line unicorn/no-thenable
      _unwrap: () => Object.defineProperty(tween, 'then', { value: then, writable: true }),
    };
    const get = (): unknown => {
      const frame = this.#sites._userFrame(new Error());
      if (frame) awaitable._awaiters.add(frame);
      this.#reportAwaiters(thing, awaitable);
      return then;
    };
    const set = (value: unknown): void => void (then = value);
    // oxlint-disable-next-line unicorn/no-thenable
    Object.defineProperty(tween, 'then', { get, set, configurable: true });
    this.#awaitables.set(thing, awaitable);
    if (!this.#byTween.has(tween)) this.#wrapped._add(new WeakRef(tween));
    this.#byTween.set(tween, awaitable);
  }

  /** A tween that the user has restarted after the stop does complete. */
  #reportAwaiters(thing: OwnedThing, awaitable: Awaitable): void {
    if (!awaitable._isStopped || !thing._adapter.isDone?.()) return;
    for (const frame of awaitable._awaiters)
      this.#log._report([frame], stoppedTween(thing._adapter.name));
    awaitable._awaiters.clear();
  }
}

/** Tells what a bag asks of a thing whose speed cannot be set, if the thing cannot do it. */
function unmetDemand(thing: OwnedThing, bag: SubscriptionBag): 'pause' | 'slow down' | undefined {
  const scale = bag.listening ? bag._timeScale._value : 0;
  if (scale === 0) return thing._adapter.setPaused ? undefined : 'pause';
  return scale === 1 ? undefined : 'slow down';
}
