import type { BusView, ChannelInfo, Row, RowInfo } from '../../core/internal/tools.js';
import { classOf, hasHandler, nameOfType, qualifiedName } from '../shared/names.js';
import { GrowthHistory } from './growth.js';
import { LabelLimit } from './label-limit.js';
import type { Leak } from './types.js';

/**
 * How many frames must pass before a group can be reported as growing. A group that also loses rows
 * gets longer, because it may only be rising to its normal size.
 */
const MIN_FRAMES = 60;
const MIN_FRAMES_WITH_LOSSES = 450;

type Description = Omit<Leak, 'reason' | 'count'>;

/**
 * Rows that have the same owner class, call site and event class. Resources have no event class, so
 * they are grouped by their kind, their label and the name of their function.
 */
export interface Group {
  readonly _description: Description;
  _count: number;
  /** Whether any of its rows has ended since the history was last cleared. */
  _hasLostRows: boolean;
  _history: GrowthHistory;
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

function describe(info: RowInfo, label: string | undefined, site: string | undefined): Description {
  const owner = classOf(info._owner)?.name;
  if (info._channel) return { event: nameOfType(info._channel._type), owner, site };
  const kind = info._kind as NonNullable<Leak['kind']>;
  return {
    event: `(${kind})`,
    owner,
    site,
    kind,
    ...(hasHandler(info) && { handler: qualifiedName(owner, info._handler.name) }),
    ...(label !== undefined && { label }),
  };
}

/** Holds every group that has ever had a row, with its counts over the latest frames. */
export class GroupIndex {
  readonly _all: Group[] = [];
  readonly #view: BusView;
  readonly #labels = new LabelLimit();
  readonly #root = new IndexNode();
  /** How many frames of history to keep. */
  readonly #capacity: number;
  #frames = 0;

  constructor(view: BusView, capacity: number) {
    this.#view = view;
    this.#capacity = capacity;
  }

  /**
   * This runs for every new row, so it allocates a `RowInfo` only for a new group. Doing so for
   * each row caused garbage collections in the frames that were being measured.
   */
  _findOrCreate(row: Row, site: string | undefined): Group {
    const view = this.#view;
    const resource = view._resourceAt(row);
    const label = resource && this.#labels._labelOf(resource);
    let node = this.#root._childByNameOf(classOf(view._bagAt(row).owner));
    node = resource
      ? node._child(resource._kind)._childByNameOf(resource._handler)._child(label)
      : node._child(view._channelAt(row));
    if (site !== undefined) node = node._child(site);
    return (node._group ??= this.#create(describe(view._describe(row), label, site)));
  }

  /** Appends each group's current count to its history. */
  _endFrame(): void {
    this.#frames = Math.min(this.#frames + 1, this.#capacity);
    for (const group of this._all) group._history._add(group._count);
  }

  _isGrowing(group: Group): boolean {
    const minFrames = group._hasLostRows ? MIN_FRAMES_WITH_LOSSES : MIN_FRAMES;
    return this.#frames >= Math.min(minFrames, this.#capacity) && group._history._isGrowing();
  }

  _clearHistory(): void {
    this.#frames = 0;
    for (const group of this._all) {
      group._history = new GrowthHistory(this.#capacity, 0);
      group._hasLostRows = false;
    }
  }

  #create(description: Description): Group {
    const history = new GrowthHistory(this.#capacity, this.#frames);
    const group = { _description: description, _count: 0, _hasLostRows: false, _history: history };
    this._all.push(group);
    return group;
  }
}
