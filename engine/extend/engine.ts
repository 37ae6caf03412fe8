import { stateOf } from '../core/internal/bindings.js';
import { isObject } from '../core/internal/checks.js';
import type { EventBus, Subscribable, SubscriptionBag } from '../index.js';
import { createLoop, type Loop, type LoopOptions } from '../loop/create-loop.js';
import type { LoopHandle } from '../loop/tick-emitter.js';
import { isOwned } from '../tweens/controller.js';
import { assertArgument, hasMethods } from './arguments.js';
import { Connections } from './connections.js';
import type { EngineAdapter } from './engine-adapter.js';
import { follow, type FollowAdapter } from './followed-tween.js';
import { trackedIn } from './tracked-object.js';

/**
 * What `defineEngine` returns. The methods that report a change do nothing for an object that has
 * no bag, and they never throw, so the engine's own code may call them.
 */
export interface Engine<Of extends object> {
  /**
   * Returns the bag of an object, as the `bagFor` of `knell/pixi` does.
   *
   * @param object - An object of the engine, which becomes the bag's owner.
   * @param busOrParentBag - The bus, or a parent bag. The default is the connected bus. The first
   * call decides the parent.
   * @returns The same bag on every call for this object and bus.
   * @throws `TypeError` if an argument is of the wrong kind, or no single bus can be chosen.
   */
  bagFor<Owner extends Of>(
    this: void,
    object: Owner,
    busOrParentBag?: Subscribable | SubscriptionBag,
  ): SubscriptionBag<Owner>;
  /**
   * Makes the bags of a bus follow the display tree, and creates a loop as `createLoop` does.
   *
   * @param stage - The root of what is on screen.
   * @param bus - The bus.
   * @param options - The options of `createLoop`.
   * @returns The loop. Call its `frame` on each frame. Disposing it ends the connection.
   * @throws `TypeError` if an argument or an option is wrong.
   */
  connect(this: void, stage: Of, bus: EventBus, options?: LoopOptions): Loop;
  /**
   * Like `connect`, for an engine that drives a loop of its own.
   *
   * @param stage - The root of what is on screen.
   * @param bus - The bus.
   * @param start - Starts the loop, once `stage` and `bus` have been checked.
   * @param onEnd - Called when the connection has ended: when its handle is disposed, or when
   * `endDestroy` is called for the stage.
   * @returns The loop's handle, whose `dispose` now ends the connection too.
   * @throws `TypeError` if `stage` or `bus` is wrong, and whatever `start` throws.
   */
  connectWith<Handle extends LoopHandle>(
    this: void,
    stage: Of,
    bus: EventBus,
    start: () => Handle,
    onEnd?: () => void,
  ): Handle;
  /**
   * Reports that the engine is moving an object. Until the matching `endMove`, its removal from its
   * old parent does not count as leaving.
   *
   * @param object - The object.
   */
  beginMove(this: void, object: Of): void;
  /**
   * Reports that a move is over, and does what `update` does.
   *
   * @param object - The object.
   */
  endMove(this: void, object: Of): void;
  /**
   * Tells whether Knell watches an object: whether it or a descendant has had a bag or a tween.
   *
   * @param object - The object.
   * @returns `true` if the adapter's `watch` has been called for it.
   */
  isWatched(this: void, object: Of): boolean;
  /**
   * Tells how fast an object's animations should play. The object needs no bag of its own.
   *
   * @param object - The object.
   * @param animation - The thing that plays, if `own` and `wait` accept it.
   * @returns 0 if its bag or its nearest ancestor's is paused, and otherwise that bag's time scale.
   * Leaving and the engine's own pause do not count. While `animation` has been passed to `own` or
   * `wait`, the result is 1, because that host applies its own pause and speed.
   */
  rateOf(this: void, object: Of, animation?: object): number;
  /**
   * Makes a tween pause and slow with the bag of its targets, unless it is passed to `own` or
   * `wait`. Call this each time that the tween begins to play.
   *
   * @param tween - The tween.
   * @param targets - The objects that it changes.
   * @param adapter - How to control it.
   * @returns A function that adds targets, for a timeline that is filled while it plays.
   */
  follow(
    this: void,
    tween: object,
    targets: readonly Of[],
    adapter: FollowAdapter<Of>,
  ): (targets: readonly Of[]) => void;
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
  const isValid = hasMethods(adapter, 'isObject', 'watch', 'isDestroyed', 'parentOf');
  assertArgument(isValid, 'an adapter with isObject, watch, isDestroyed and parentOf', adapter);
  const connections = new Connections(adapter);
  /** The handles of the connections of each stage. */
  const handlesByStage = new WeakMap<object, Set<LoopHandle>>();

  function assertObject(object: unknown): void {
    assertArgument(
      isObject(object) && adapter.isObject(object),
      'an object of this engine',
      object,
    );
  }

  const engine: Engine<Of> = {
    bagFor(object, parent) {
      assertObject(object);
      return connections._bagFor(object, parent) as SubscriptionBag<typeof object>;
    },
    connect: (stage, bus, options) =>
      engine.connectWith(stage, bus, () => createLoop(bus, options)),
    connectWith(stage, bus, start, onEnd) {
      assertObject(stage);
      assertArgument(!adapter.isDestroyed(stage), 'a stage that has not been destroyed', stage);
      const state = stateOf(bus);
      const handle = start();
      const disconnect = connections._connect(stage, state);
      const handles = handlesByStage.get(stage) ?? new Set();
      handlesByStage.set(stage, handles.add(handle));
      const stopLoop = handle.dispose.bind(handle);
      handle.dispose = () => {
        if (!handles.delete(handle)) return;
        stopLoop();
        disconnect();
        onEnd?.();
      };
      return handle;
    },
    beginMove(object) {
      const tracked = trackedIn(connections, object);
      if (tracked) tracked._moves++;
    },
    endMove(object) {
      const tracked = trackedIn(connections, object);
      // The object may have got its first bag during the move.
      if (tracked && tracked._moves > 0) tracked._moves--;
      tracked?._update();
    },
    isWatched: (object) => trackedIn(connections, object) !== undefined,
    rateOf: (object, animation) =>
      animation && isOwned(animation) ? 1 : connections._rateOf(object),
    follow: (tween, targets, tweenAdapter) => follow(connections, tween, targets, tweenAdapter),
    update: (object) => trackedIn(connections, object)?._update(),
    beginDestroy: (object) => trackedIn(connections, object)?._beginDestroy(),
    endDestroy(object) {
      const tracked = trackedIn(connections, object);
      tracked?._endDestroy();
      if (tracked?._entries.some((entry) => entry._node?._stageCount))
        for (const handle of handlesByStage.get(object)!) handle.dispose();
    },
  };
  return engine;
}
