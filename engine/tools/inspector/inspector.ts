import {
  assertArgument,
  brandAsNonReactive,
  checkOptions,
  disposeKey,
  OPTION,
} from '../../core/internal/checks.js';
import { viewOf } from '../../core/internal/tools.js';
import type { EventBus } from '../../index.js';
import { CallSiteProbe } from '../shared/call-site-probe.js';
import { EventLog } from './event-log.js';
import { FollowerHandle } from './follower-handle.js';
import { FollowerState } from './follower-state.js';
import { InspectorProbe } from './inspector-probe.js';
import type { LogEntry } from './log-entry.js';
import { OutcomeTracker } from './outcome-tracker.js';
import { RecentByKey } from './recent-by-key.js';
import type { Emit, Follower, InspectorOptions } from './types.js';

/**
 * Logs what a bus emits, which handlers received each event and what caused it, and explains why a
 * handler did not run. It does not change how events are delivered, and keeps no owner or event
 * alive, except an owner that is off stage while it is followed.
 * @example
 * const inspector = new Inspector(bus);
 * const follower = inspector.follow(knight);
 * bus.emit(new Hit(knight));
 * follower.why(Hit); // 'Knight#1.onHit missed Hit: it was paused by Level#1.'
 */
export class Inspector {
  readonly #limit: number;
  readonly #entries: RecentByKey<Function, LogEntry>;
  readonly #trackers = new Map<FollowerState, OutcomeTracker>();
  /**
   * The inspector's only path to the bus. `dispose` clears it, so that the bus can be collected.
   */
  #probe: InspectorProbe | undefined;
  #sites: CallSiteProbe | undefined;
  #frozen = false;

  static {
    brandAsNonReactive(this, 'Inspector');
  }

  /**
   * Attaches an inspector to a bus, which may already be in use. It logs the emits that begin from
   * now on. A bus can have several inspectors.
   *
   * @param bus - The bus to inspect.
   * @param options - How many emits to keep, and whether to capture call sites.
   * @throws `TypeError` if `bus` is not an `EventBus`, or an option is unknown or invalid.
   */
  constructor(bus: EventBus, options: InspectorOptions = {}) {
    const view = viewOf(bus);
    checkOptions(options, { limit: OPTION._count, captureSites: OPTION._flag });
    this.#limit = options.limit ?? 200;
    this.#entries = new RecentByKey(this.#limit);
    this.#probe = new InspectorProbe(new EventLog(view, this.#entries));
    if (options.captureSites) view._attach((this.#sites = new CallSiteProbe(view)));
    view._attach(this.#probe);
  }

  /**
   * The latest `limit` emits of each event class, in the order that they began. The oldest part of
   * the log therefore has only the rare classes.
   */
  get log(): readonly Emit[] {
    return this.#entries._all().sort((a, b) => a.id - b.id);
  }

  /**
   * While this is `true`, no emit is added to the log or pushed out of it. Followers keep working.
   *
   * @throws `TypeError` if it is set to a value that is not a boolean.
   */
  get frozen(): boolean {
    return this.#frozen;
  }

  set frozen(frozen: boolean) {
    assertArgument(typeof frozen === 'boolean', 'frozen to be true or false', frozen);
    this.#frozen = frozen;
    if (this.#probe) this.#probe._eventLog._frozen = frozen;
  }

  /**
   * Starts recording which events an owner receives, and why it misses the others.
   *
   * @param owner - The owner of some bags, which may be an object or an id. Pass a bag to follow
   *   that bag, or the bus to follow the subscriptions that have no owner. Nested bags are
   *   included.
   * @returns A `Follower`. Dispose it to stop following.
   * @throws `TypeError` if `owner` is `null` or `undefined`.
   */
  follow(owner: unknown): Follower {
    assertArgument(owner != null, 'an owner to follow', owner);
    const follower = new FollowerState(owner, this.#limit);
    if (this.#probe) {
      this.#trackers.set(follower, new OutcomeTracker(this.#probe._eventLog, follower));
      this.#probe._trackers = [...this.#trackers.values()];
    }
    return this.#createHandle(follower);
  }

  /** Empties the log. */
  clear(): void {
    for (const entry of this.#entries._all()) entry._evict();
    this.#entries._clear();
  }

  /** Detaches from the bus and disposes all followers. You can still read them and the log. */
  dispose(): void {
    if (!this.#probe) return;
    for (const follower of this.#trackers.keys()) this.#unfollow(follower);
    const view = this.#probe._eventLog._view;
    view._detach(this.#probe);
    if (this.#sites) view._detach(this.#sites);
    this.#probe = this.#sites = undefined;
  }

  /** Calls `dispose`, so that an inspector can be declared with `using`. */
  [disposeKey](): void {
    this.dispose();
  }

  /** This is separate from `follow` so that its closures cannot keep the owner alive. */
  #createHandle(follower: FollowerState): Follower {
    const trackers = this.#trackers;
    return new FollowerHandle({
      _state: follower,
      get _active() {
        return trackers.has(follower);
      },
      _dispose: () => this.#unfollow(follower),
      _busContext: () => ({
        _view: trackers.has(follower) ? this.#probe!._eventLog._view : undefined,
        _knownTypes: this.#probe ? this.#probe._eventLog._view._knownTypes() : [],
        _queuedTypes: this.#probe?._eventLog._queuedTypes ?? [],
      }),
    });
  }

  #unfollow(follower: FollowerState): void {
    if (!this.#trackers.delete(follower)) return;
    this.#probe!._trackers = [...this.#trackers.values()];
    follower._rows._detach(this.#probe!._eventLog._view);
  }
}
