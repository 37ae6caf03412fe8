import {
  assertArgument,
  brandAsNonReactive,
  checkOptions,
  disposeKey,
  OPTION,
} from '../../core/internal/checks.js';
import { viewOf } from '../../core/internal/tools.js';
import type { EventBus } from '../../index.js';
import { EventLog } from './event-log.js';
import { FollowerHandle } from './follower-handle.js';
import { FollowerState } from './follower-state.js';
import { InspectorProbe } from './inspector-probe.js';
import type { LogEntry } from './log-entry.js';
import { OutcomeTracker } from './outcome-tracker.js';
import { RecentByKey } from './recent-by-key.js';
import type { Emit, Follower, InspectorOptions } from './types.js';

/**
 * Says what a bus emitted, who heard it, what caused it, and why a handler did not run. It never
 * changes delivery, and keeps no owner or event alive.
 *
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
  /** All that leads to the bus, until the inspector is disposed. */
  #probe: InspectorProbe | undefined;
  #frozen = false;

  static {
    brandAsNonReactive(this, 'Inspector');
  }

  /** Attaches to a bus, which may be running, and logs the emits that begin from then on. */
  constructor(bus: EventBus, options: InspectorOptions = {}) {
    const view = viewOf(bus);
    checkOptions(options, { limit: OPTION._count });
    this.#limit = options.limit ?? 200;
    this.#entries = new RecentByKey(this.#limit);
    this.#probe = new InspectorProbe(new EventLog(view, this.#entries));
    view._attach(this.#probe);
  }

  /** The latest emits of each class, in the order that they began. */
  get log(): readonly Emit[] {
    return this.#entries._all().sort((a, b) => a.id - b.id);
  }

  /** While this is `true`, the log takes no more and loses nothing. Followers go on. */
  get frozen(): boolean {
    return this.#frozen;
  }

  set frozen(frozen: boolean) {
    assertArgument(typeof frozen === 'boolean', 'frozen to be true or false', frozen);
    this.#frozen = frozen;
    if (this.#probe) this.#probe._eventLog._frozen = frozen;
  }

  /**
   * Notes from now on what an owner hears, and why it misses the rest. Given a bag, it follows that
   * bag; given the bus, whatever has no owner.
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

  /** Detaches from the bus, and ends its followers. What they and the log hold can still be read. */
  dispose(): void {
    if (!this.#probe) return;
    for (const follower of this.#trackers.keys()) this.#unfollow(follower);
    this.#probe._eventLog._view._detach(this.#probe);
    this.#probe = undefined;
  }

  /** The same as `dispose`, for `using`. */
  [disposeKey](): void {
    this.dispose();
  }

  /** Apart from `follow`, so that no closure can keep the owner. */
  #createHandle(follower: FollowerState): Follower {
    const trackers = this.#trackers;
    return new FollowerHandle({
      _state: follower,
      get _active() {
        return trackers.has(follower);
      },
      _dispose: () => this.#unfollow(follower),
      _busContext: () => ({
        _knownTypes: this.#probe ? this.#probe._eventLog._view._knownTypes() : [],
        _queuedTypes: this.#probe?._eventLog._queuedTypes ?? [],
      }),
    });
  }

  #unfollow(follower: FollowerState): void {
    if (!this.#trackers.delete(follower)) return;
    follower._rows._detach();
    this.#probe!._trackers = [...this.#trackers.values()];
  }
}
