import {
  assertArgument,
  brandAsNonReactive,
  checkOptions,
  disposeKey,
  OPTION,
} from '../../core/internal/checks.js';
import { viewOf } from '../../core/internal/tools.js';
import type { EventBus } from '../../index.js';
import type { Entry } from './entry.js';
import { Explainer } from './explainer.js';
import { FollowerHandle } from './follower.js';
import { Journal } from './journal.js';
import { Shelves } from './shelves.js';
import { Tap } from './tap.js';
import { Trail } from './trail.js';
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
  readonly #entries: Shelves<Function, Entry>;
  readonly #explainers = new Map<Trail, Explainer>();
  /** All that leads to the bus, until the inspector is disposed. */
  #tap: Tap | undefined;
  #frozen = false;

  static {
    brandAsNonReactive(this, 'Inspector');
  }

  /** Attaches to a bus, which may be running, and logs the emits that begin from then on. */
  constructor(bus: EventBus, options: InspectorOptions = {}) {
    const view = viewOf(bus);
    checkOptions(options, { limit: OPTION._count });
    this.#limit = options.limit ?? 200;
    this.#entries = new Shelves(this.#limit);
    this.#tap = new Tap(new Journal(view, this.#entries));
    view._attach(this.#tap);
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
    if (this.#tap) this.#tap._journal._frozen = frozen;
  }

  /**
   * Notes from now on what an owner hears, and why it misses the rest. Given a bag, it follows that
   * bag; given the bus, whatever has no owner.
   */
  follow(owner: unknown): Follower {
    assertArgument(owner != null, 'an owner to follow', owner);
    const trail = new Trail(owner, this.#limit);
    if (this.#tap) {
      this.#explainers.set(trail, new Explainer(this.#tap._journal, trail));
      this.#tap._explainers = [...this.#explainers.values()];
    }
    return this.#handleOn(trail);
  }

  /** Empties the log. */
  clear(): void {
    for (const entry of this.#entries._all()) entry._leaveLog();
    this.#entries._clear();
  }

  /** Detaches from the bus, and ends its followers. What they and the log hold can still be read. */
  dispose(): void {
    if (!this.#tap) return;
    for (const trail of this.#explainers.keys()) this.#unfollow(trail);
    this.#tap._journal._view._detach(this.#tap);
    this.#tap = undefined;
  }

  /** The same as `dispose`, for `using`. */
  [disposeKey](): void {
    this.dispose();
  }

  /** Apart from `follow`, so that no closure can keep the owner. */
  #handleOn(trail: Trail): Follower {
    const explainers = this.#explainers;
    return new FollowerHandle({
      _trail: trail,
      get _active() {
        return explainers.has(trail);
      },
      _dispose: () => this.#unfollow(trail),
      _surroundings: () => ({
        _known: this.#tap ? this.#tap._journal._view._knownTypes() : [],
        _waiting: this.#tap?._journal._waiting ?? [],
      }),
    });
  }

  #unfollow(trail: Trail): void {
    if (!this.#explainers.delete(trail)) return;
    trail._list._letGo();
    this.#tap!._explainers = [...this.#explainers.values()];
  }
}
