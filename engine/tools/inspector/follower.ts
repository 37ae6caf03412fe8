import type { AnyEventClass } from '../../core/internal/checks.js';
import { Handle } from '../../core/internal/resources.js';
import type { Surroundings, Trail } from './trail.js';
import type { FollowedSubscription, Follower, Outcome } from './types.js';

interface Following {
  readonly _trail: Trail;
  readonly _active: boolean;
  _dispose(): void;
  _surroundings(): Surroundings;
}

/** The public face of a trail. */
export class FollowerHandle extends Handle<Following> implements Follower {
  get name(): string {
    return this._subject()._trail._name;
  }

  get subscriptions(): FollowedSubscription[] {
    return [...this._subject()._trail._list._all].map((watch) => watch._snapshot());
  }

  get partial(): boolean {
    return this._subject()._trail._list._partial;
  }

  get log(): Outcome[] {
    return this._subject()._trail._log;
  }

  why(type: AnyEventClass): string {
    const following = this._subject();
    return following._trail._why(type, following._surroundings());
  }
}
