import { stateOfParent } from '../core/internal/bindings.js';
import { type Subscribable, SubscriptionBag } from '../index.js';
import { assertArgument, hasMethods } from './arguments.js';
import { type EngineAdapter, track, trackedIn } from './tracked-object.js';

/**
 * What `defineEngine` returns. The methods that report a change do nothing for an object that has
 * no bag, and they never throw, so the engine's own code may call them.
 */
export interface Engine<Of extends object> {
  /**
   * Returns the bag of an object, as the `bagFor` of `knell/pixi` does.
   *
   * @param object - An object of the engine, which becomes the bag's owner.
   * @param busOrParentBag - The bus, or a parent bag. The first call decides the parent.
   * @returns The same bag on every call for this object and bus.
   * @throws `TypeError` if the second argument is of the wrong kind.
   */
  bagFor<Owner extends Of>(
    this: void,
    object: Owner,
    busOrParentBag: Subscribable | SubscriptionBag,
  ): SubscriptionBag<Owner>;
  /**
   * Reports that an answer of the adapter may have changed for an object.
   *
   * @param object - The object.
   */
  update(this: void, object: Of): void;
  /**
   * Reports that the engine has begun to take an object apart. Its handlers no longer run.
   *
   * @param object - The object.
   */
  beginDestroy(this: void, object: Of): void;
  /**
   * Reports that an object is destroyed. Its bags are disposed, `Destroyed` is emitted, and it is
   * dropped as a target. `beginDestroy` need not come first.
   *
   * @param object - The object.
   */
  endDestroy(this: void, object: Of): void;
}

/**
 * Teaches Knell a game engine.
 *
 * @param adapter - How the engine treats its objects.
 * @returns The functions for that engine.
 * @throws `TypeError` if the adapter lacks a required method.
 */
export function defineEngine<Of extends object>(adapter: EngineAdapter<Of>): Engine<Of> {
  const isValid = hasMethods(adapter, 'watch', 'isDestroyed');
  assertArgument(isValid, 'an adapter with watch and isDestroyed', adapter);
  return {
    bagFor(object, parent) {
      const state = stateOfParent(parent);
      const parentBag = parent instanceof SubscriptionBag ? parent : undefined;
      return track(adapter, object)._bagOn(state, parentBag) as SubscriptionBag<typeof object>;
    },
    update: (object) => trackedIn(object)?._update(),
    beginDestroy: (object) => trackedIn(object)?._beginDestroy(),
    endDestroy: (object) => trackedIn(object)?._endDestroy(),
  };
}
