import type { ChannelInfo, RowInfo } from '../../core/internal/tools.js';
import { keepsGrowing } from './growth.js';
import { channelName, handlerName, kindOf } from './names.js';
import type { Leak } from './types.js';

/** The frames to watch before judging. A group that also loses members may only be warming up. */
const LEAST_FRAMES = 60;
const LEAST_FRAMES_WITH_LOSSES = 450;

type Label = Omit<Leak, 'reason' | 'count'>;

/** The rows that share an owner's class, a site, and an event class or else a function's name. */
export interface Group {
  readonly _label: Label;
  _count: number;
  _hasLost: boolean;
  /** Its count at the end of each kept frame, oldest first. */
  readonly _history: number[];
}

/** A tree of maps, with a level for each part of a group's key. */
class Branch {
  _group: Group | undefined;
  readonly #branches = new Map<ChannelInfo | string | undefined, Branch>();
  /** The same branches by function, since reading a function's name is slow. */
  readonly #known = new WeakMap<Function, Branch>();

  _at(key: ChannelInfo | string | undefined): Branch {
    let branch = this.#branches.get(key);
    if (!branch) this.#branches.set(key, (branch = new Branch()));
    return branch;
  }

  _atNameOf(named: Function | undefined): Branch {
    if (!named) return this._at(undefined);
    let branch = this.#known.get(named);
    if (!branch) this.#known.set(named, (branch = this._at(named.name)));
    return branch;
  }
}

function labelOf(facts: RowInfo, site: string | undefined): Label {
  const owner = kindOf(facts._owner)?.name;
  if (facts._channel) return { event: channelName(facts._channel), owner, site };
  const kind = facts._kind as NonNullable<Leak['kind']>;
  const handler = handlerName(owner, facts._handler.name);
  return { event: `(${kind})`, owner, site, kind, handler };
}

/** Every group that has had a member, and how each has grown over the latest frames. */
export class Groups {
  readonly _all: Group[] = [];
  readonly #index = new Branch();
  readonly #capacity: number;
  #frames = 0;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  _find(facts: RowInfo, site: string | undefined): Group {
    let branch = this.#index._atNameOf(kindOf(facts._owner))._at(facts._channel ?? facts._kind);
    if (!facts._channel) branch = branch._atNameOf(facts._handler);
    if (site !== undefined) branch = branch._at(site);
    return (branch._group ??= this.#create(labelOf(facts, site)));
  }

  _endFrame(): void {
    this.#frames = Math.min(this.#frames + 1, this.#capacity);
    for (const { _history: history, _count: count } of this._all) {
      if (history.push(count) > this.#capacity) history.shift();
    }
  }

  _isGrowing(group: Group): boolean {
    const leastFrames = group._hasLost ? LEAST_FRAMES_WITH_LOSSES : LEAST_FRAMES;
    return this.#frames >= Math.min(leastFrames, this.#capacity) && keepsGrowing(group._history);
  }

  _forgetGrowth(): void {
    this.#frames = 0;
    for (const group of this._all) {
      group._history.length = 0;
      group._hasLost = false;
    }
  }

  #create(label: Label): Group {
    const history = Array.from({ length: this.#frames }, () => 0);
    const group = { _label: label, _count: 0, _hasLost: false, _history: history };
    this._all.push(group);
    return group;
  }
}
