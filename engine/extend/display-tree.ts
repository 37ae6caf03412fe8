/**
 * A copy of the engine's display tree on one connected bus, with a node for each object that has a
 * bag and for each of its ancestors. The nodes decide which objects have left, and keep the tree of
 * bags in step.
 *
 * The tree of bags cannot do this alone: a bag that the user has given a parent is elsewhere in
 * that tree, but its object's children still leave when the object does.
 */

import {
  endFiniteRows,
  INACTIVE,
  LEFT,
  moveBag,
  OFF_STAGE,
  updateReasons,
} from '../core/internal/bindings.js';
import type { BusState } from '../core/internal/resources.js';
import type { SubscriptionBag } from '../index.js';

/**
 * Where an object is:
 * - `new`: in a tree that has never been on stage, such as a screen that is being built.
 * - `on stage`: the stage, or one of its descendants.
 * - `off stage`: it has been on stage and was removed. Only reaching the stage brings it back.
 * - `detached`: it was removed from a `new` tree. Any parent brings it back.
 */
type Place = 'new' | 'on stage' | 'off stage' | 'detached';

const hasLeft = (place: Place): boolean => place === 'off stage' || place === 'detached';

/** What a node needs from the object that it stands for. */
export interface NodeOwner {
  readonly _bag: SubscriptionBag | undefined;
  readonly _followsTree: boolean;
  /** Returns the object's bag, and creates it if there is none. */
  _ensureBag(state: BusState): SubscriptionBag;
  /** Called when the object or an ancestor has moved, left or returned. */
  _onTreeChange(state: BusState): void;
}

export class TreeNode {
  readonly _owner: NodeOwner;
  _parent: TreeNode | undefined;
  /** How many connections have this object as their stage. */
  _stageCount = 0;
  /** The children, in no particular order. Each knows its index, so that removing one is O(1). */
  #children: TreeNode[] | undefined;
  #index = 0;
  /** The place that this object got by its own removal. Otherwise it has its parent's place. */
  #ownPlace: Place | undefined;
  #place: Place = 'new';
  #hasBeenOnStage = false;
  #isOwnInactive: boolean | undefined;
  #isInactive = false;

  constructor(owner: NodeOwner) {
    this._owner = owner;
  }

  /** Whether `_update` has been called since the bus was last connected. */
  get _isInTree(): boolean {
    return this.#isOwnInactive !== undefined;
  }

  /** Whether the object is the stage or is on it. */
  get _isOnStage(): boolean {
    return this.#place === 'on stage';
  }

  /** The reasons for which the object's bag is paused, if the bag follows the tree. */
  get _reasons(): number {
    return (hasLeft(this.#place) ? OFF_STAGE : 0) | (this.#isInactive ? INACTIVE : 0);
  }

  /** Takes in the object's parent and activity, as the engine has them now. */
  _update(state: BusState, parent: TreeNode | undefined, isInactive: boolean): void {
    const oldParent = this._parent;
    const oldPlace = this.#place;
    if (parent === oldParent && isInactive === this.#isOwnInactive) return;
    let leaves = isInactive && this.#isOwnInactive === false;
    this.#isOwnInactive = isInactive;
    if (parent !== oldParent) {
      this._link(parent);
      this.#ownPlace = this.#hasBeenOnStage ? 'off stage' : parent ? undefined : 'detached';
      // A move between two parents that have both left is not another leaving.
      const wasRemoved = oldParent !== undefined && !(parent && hasLeft(oldPlace));
      leaves ||= wasRemoved && hasLeft(this.#currentPlace());
    }
    this._refresh(state, leaves);
  }

  /** Forgets that the object has left, because its bus is no longer connected. */
  _reset(state: BusState): void {
    this._link(undefined);
    this.#ownPlace = this.#isOwnInactive = undefined;
    this.#hasBeenOnStage = false;
    this._refresh(state, false);
  }

  /** Brings this subtree's places and bags up to date. `leaves` ends their finite rows. */
  _refresh(state: BusState, leaves: boolean): void {
    // Each new sprite takes this path, before it gets its bag.
    if (!this.#children && !this._owner._bag) {
      this.#setReasons(state, leaves);
      return this._owner._onTreeChange(state);
    }
    const nodes = this._subtree();
    // Every bag gets its reasons before any is updated, so that none resumes for a moment.
    for (const node of nodes) node.#setReasons(state, leaves);
    const { _bag: bag, _followsTree: followsTree } = this._owner;
    if (bag && followsTree) moveBag(state, bag, this._parent?._owner._ensureBag(state));
    for (const { _owner: owner } of nodes) {
      if (owner._bag?._disposed === false) updateReasons(state, owner._bag);
      owner._onTreeChange(state);
    }
  }

  /** Returns this node and its descendants, each after its parent. */
  _subtree(): TreeNode[] {
    const nodes: TreeNode[] = [this];
    for (let at = 0; at < nodes.length; at++) {
      const children = nodes[at]!.#children;
      if (children) for (const child of children) nodes.push(child);
    }
    return nodes;
  }

  _link(parent: TreeNode | undefined): void {
    if (this._parent) {
      const siblings = this._parent.#children!;
      const last = siblings.pop()!;
      if (last !== this) (siblings[this.#index] = last).#index = this.#index;
    }
    this._parent = parent;
    if (parent) this.#index = (parent.#children ??= []).push(this) - 1;
  }

  #currentPlace(): Place {
    const inherited = this._parent ? this._parent.#place : 'new';
    if (this._stageCount > 0 || inherited === 'on stage') return 'on stage';
    return this.#ownPlace ?? inherited;
  }

  #setReasons(state: BusState, leaves: boolean): void {
    this.#place = this.#currentPlace();
    if (this._isOnStage) this.#ownPlace = undefined;
    this.#hasBeenOnStage ||= this._isOnStage;
    this.#isInactive = this.#isOwnInactive === true || (!!this._parent && this._parent.#isInactive);
    const { _bag: bag, _followsTree: followsTree } = this._owner;
    if (!bag || !followsTree) return;
    if (leaves) endFiniteRows(state, bag);
    bag._ownReasons = (bag._ownReasons & ~LEFT) | this._reasons;
  }
}
