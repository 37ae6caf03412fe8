import type { AnyEventClass } from '../../core/internal/checks.js';
import { Handle } from '../../core/internal/resources.js';
import type { BusContext, FollowerState } from './follower-state.js';
import type { FollowedSubscription, Follower, Outcome, TimeEffect } from './types.js';

/** What a `FollowerHandle` needs from its inspector. */
interface FollowerTarget {
  readonly _state: FollowerState;
  readonly _active: boolean;
  _dispose(): void;
  _busContext(): BusContext;
}

/** The `Follower` that the user gets. It exposes a `FollowerState` for reading. */
export class FollowerHandle extends Handle<FollowerTarget> implements Follower {
  get name(): string {
    return this._subject()._state._name;
  }

  get subscriptions(): FollowedSubscription[] {
    return [...this._subject()._state._rows._all]
      .filter((followed) => !followed._isInner)
      .map((followed) => followed._snapshot());
  }

  get effects(): TimeEffect[] {
    const target = this._subject();
    return target._state._effects(target._busContext());
  }

  get partial(): boolean {
    return this._subject()._state._rows._partial;
  }

  get log(): Outcome[] {
    return this._subject()._state._log;
  }

  why(type: AnyEventClass): string {
    const target = this._subject();
    return target._state._why(type, target._busContext());
  }
}
