import type { ChannelInfo, RowInfo } from '../../core/internal/tools.js';
import { classOf, nameOfType, qualifiedName } from '../shared/names.js';
import { keepsGrowing } from './growth.js';
import type { Leak } from './types.js';

/**
 * How many frames must pass before a group can be reported as growing. A group that also loses rows
 * gets longer, because it may only be rising to its normal size.
 */
const MIN_FRAMES = 60;
const MIN_FRAMES_WITH_LOSSES = 450;

type Label = Omit<Leak, 'reason' | 'count'>;

/**
 * Rows that have the same owner class, call site and event class. Resources have no event class, so
 * they are grouped by their kind and the name of their function.
 */
export interface Group {
  readonly _label: Label;
  _count: number;
  /** Whether any of its rows has ended since the history was last cleared. */
  _hasLostRows: boolean;
  /** The group's count at the end of each kept frame, oldest first. */
  readonly _history: number[];
}

/** A node in the tree that finds a group. Each level of the tree is one part of the group's key. */
class IndexNode {
  _group: Group | undefined;
  readonly #children = new Map<ChannelInfo | string | undefined, IndexNode>();
  /** Caches the children by function, because reading a function's name is slow. */
  readonly #childrenByFunction = new WeakMap<Function, IndexNode>();

  _child(key: ChannelInfo | string | undefined): IndexNode {
    let node = this.#children.get(key);
    if (!node) this.#children.set(key, (node = new IndexNode()));
    return node;
  }

  _childByNameOf(fn: Function | undefined): IndexNode {
    if (!fn) return this._child(undefined);
    let node = this.#childrenByFunction.get(fn);
    if (!node) this.#childrenByFunction.set(fn, (node = this._child(fn.name)));
    return node;
  }
}

function labelOf(info: RowInfo, site: string | undefined): Label {
  const owner = classOf(info._owner)?.name;
  if (info._channel) return { event: nameOfType(info._channel._type), owner, site };
  const kind = info._kind as NonNullable<Leak['kind']>;
  const handler = qualifiedName(owner, info._handler.name);
  return { event: `(${kind})`, owner, site, kind, handler };
}

/** Holds every group that has ever had a row, with its counts over the latest frames. */
export class GroupIndex {
  readonly _all: Group[] = [];
  readonly #root = new IndexNode();
  /** How many frames of history to keep. */
  readonly #capacity: number;
  #frames = 0;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  _findOrCreate(info: RowInfo, site: string | undefined): Group {
    let node = this.#root._childByNameOf(classOf(info._owner))._child(info._channel ?? info._kind);
    if (!info._channel) node = node._childByNameOf(info._handler);
    if (site !== undefined) node = node._child(site);
    return (node._group ??= this.#create(labelOf(info, site)));
  }

  /** Appends each group's current count to its history. */
  _endFrame(): void {
    this.#frames = Math.min(this.#frames + 1, this.#capacity);
    for (const { _history: history, _count: count } of this._all) {
      if (history.push(count) > this.#capacity) history.shift();
    }
  }

  _isGrowing(group: Group): boolean {
    const minFrames = group._hasLostRows ? MIN_FRAMES_WITH_LOSSES : MIN_FRAMES;
    return this.#frames >= Math.min(minFrames, this.#capacity) && keepsGrowing(group._history);
  }

  _clearHistory(): void {
    this.#frames = 0;
    for (const group of this._all) {
      group._history.length = 0;
      group._hasLostRows = false;
    }
  }

  #create(label: Label): Group {
    const history = Array.from({ length: this.#frames }, () => 0);
    const group = { _label: label, _count: 0, _hasLostRows: false, _history: history };
    this._all.push(group);
    return group;
  }
}
