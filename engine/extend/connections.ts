import { bagAt, type ConnectedEngines, Parking, stateOfParent } from '../core/internal/bindings.js';
import {
  type BagState,
  beginOperation,
  type BusState,
  endOperation,
  operateInCallback,
} from '../core/internal/resources.js';
import { SubscriptionBag } from '../index.js';
import { countConnection } from '../loop/tick-emitter.js';
import type { EngineAdapter } from './engine-adapter.js';
import { updateSlowedTweens } from './followed-tween.js';
import { type ConnectedEngine, connectedEngines, engineBagOf } from './hosts.js';
import {
  type BusEntry,
  type EngineState,
  parkings,
  rateOfBag,
  track,
  trackedIn,
} from './tracked-object.js';

/** The connections of one engine: which stages are connected to which buses. */
export class Connections implements EngineState, ConnectedEngine {
  readonly _adapter: EngineAdapter<object>;
  /** The stage of each connection of each bus. A stage that is connected twice is listed twice. */
  readonly _stages = new Map<BusState, object[]>();

  constructor(adapter: EngineAdapter<object>) {
    this._adapter = adapter;
  }

  /** Connects a stage, and returns the function that disconnects it. */
  _connect(stage: object, state: BusState): () => void {
    const isFirst = !this._stages.has(state);
    const stages = this._stages.get(state) ?? [];
    this._stages.set(state, stages);
    stages.push(stage);
    connectedEngines.add(this);
    countConnection(state._bus, 1);
    state._engines ??= createEngineHooks(state);
    const entry = track(this, stage)._entryOn(state);
    const node = entry._ensureNode();
    operateInCallback(state, () => {
      node._stageCount++;
      entry._sync(state);
      node._refresh(state, false);
      if (isFirst) adoptBags(state);
      this.#adoptDescendants(stage, state);
    });

    return () => {
      node._stageCount--;
      countConnection(state._bus, -1);
      stages.splice(stages.indexOf(stage), 1);
      if (stages.length > 0) return;
      this._stages.delete(state);
      if (this._stages.size === 0) connectedEngines.delete(this);
      // The tweens of a paused subtree play again. Each bag stays as it is until its object moves.
      operateInCallback(state, () => {
        for (const each of node._subtree()) each._owner._onTreeChange(state);
        updateSlowedTweens(state);
      });
    };
  }

  /** Implements `bagFor`. */
  _bagFor(object: object, parent: unknown): SubscriptionBag {
    const state = parent === undefined ? this.#busOf(object) : stateOfParent(parent);
    const parentBag = parent instanceof SubscriptionBag ? parent : undefined;
    const operation = beginOperation();
    const bag = track(this, object)._entryOn(state)._claim(state, parentBag);
    endOperation(state, operation);
    return bag;
  }

  _bagOfHost(value: object, given?: BusState): SubscriptionBag | undefined {
    if (!this._adapter.isObject(value) || (given && !this._stages.has(given))) return undefined;
    const state = given ?? this.#busOf(value);
    const entry = track(this, value)._entryOn(state);
    const operation = beginOperation();
    entry._sync(state);
    entry._isAnnounced = true;
    const bag = entry._ensureBag(state);
    // With a `given` state, the caller is inside an operation of its own.
    if (!given) endOperation(state, operation);
    return bag;
  }

  /** Implements `rateOf`. */
  _rateOf(object: object): number {
    let rate = 1;
    for (const state of this._stages.keys()) rate *= this.#rateOn(state, object);
    return rate;
  }

  /** Finds the earlier bags that `adoptBags` misses because they have no rows. */
  #adoptDescendants(object: object, state: BusState): void {
    trackedIn(this, object)?._findEntry(state)?._sync(state);
    for (const child of this._adapter.childrenOf?.(object) ?? [])
      this.#adoptDescendants(child, state);
  }

  #rateOn(state: BusState, object: object): number {
    for (let each: object | null | undefined = object; each; each = this._adapter.parentOf(each)) {
      const bag = trackedIn(this, each)?._findEntry(state)?._bag;
      if (bag?._disposed === false) return rateOfBag(bag);
    }
    return 1;
  }

  /**
   * Returns the connected bus that an object belongs to: the only one, or else the only one on which
   * the user has asked for its bag, or else the only one whose stage it is on.
   */
  #busOf(object: object): BusState {
    const all = this._stages;
    if (all.size === 1) return all.keys().next().value!;
    if (all.size === 0) {
      throw new TypeError(
        'Knell expected an EventBus or a bag, because no bus is connected. Call connect once at ' +
          'start-up, or pass the bus, as in bagFor(object, bus).',
      );
    }
    const tracked = trackedIn(this, object);
    let found = [...all.keys()].filter((state) => tracked?._findEntry(state)?._isAnnounced);
    if (found.length !== 1) found = [...all.keys()].filter((state) => this.#isOn(state, object));
    if (found.length === 1) return found[0]!;
    throw new TypeError(
      `Knell cannot tell which of ${all.size} connected buses this object belongs to. Pass the ` +
        'bus, as in bagFor(object, bus), or dispose the connection that is no longer used.',
    );
  }

  #isOn(state: BusState, object: object): boolean {
    const stages = this._stages.get(state)!;
    for (let each: object | null | undefined = object; each; each = this._adapter.parentOf(each))
      if (stages.includes(each)) return true;
    return false;
  }
}

function createEngineHooks(state: BusState): ConnectedEngines {
  const parking = new Parking(state);
  parkings.set(state, parking);
  return {
    _bagOf: (value) => engineBagOf(value, state),
    _restoreParked: (target) => parking._restore(target),
  };
}

/** Makes the bags that were created before the connection follow the display tree too. */
function adoptBags(state: BusState): void {
  const store = state._store;
  const bags = new Set(store._rows._all().map((row) => bagAt(store, row) as BagState));
  // The loop also visits the ancestors that it adds.
  for (const bag of bags) if (bag._parent) bags.add(bag._parent);
  for (const bag of bags) (bag._extras?._engineLink as BusEntry | undefined)?._sync(state);
}
