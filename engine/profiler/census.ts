import type { Channel } from '../store/channel.js';
import type { SubscriptionRecord } from '../store/record.js';
import { allRecords, type Store } from '../store/store.js';
import { keepsGrowing } from './growth.js';
import { channelName, kindOf } from './names.js';
import type { Leak } from './types.js';

/** The frames to watch before judging. A group that also loses members may only be warming up. */
const LEAST_FRAMES = 60;
const LEAST_FRAMES_WITH_LOSSES = 450;
/** `callSite`, `_add`, `_made`, `open`, its caller and the public method. */
const OWN_STACK_FRAMES = 6;

/** The subscriptions that share an event class, an owner's class and a site. */
interface Group {
  readonly _label: Pick<Leak, 'event' | 'owner' | 'site'>;
  _count: number;
  _leastFrames: number;
  /** Its count at the end of each kept frame, oldest first. */
  readonly _history: number[];
}

type Groups = Map<string | undefined, Group>;

function callSite(): string | undefined {
  // V8 begins a stack with the error's name, and Firefox does not.
  const frames = String(new Error().stack)
    .split('\n')
    .filter((line) => !line.startsWith('Error'));
  return frames[OWN_STACK_FRAMES]?.replace(/^\s*at /, '');
}

/** Counts subscriptions by group as they come and go, so that a frame's end walks none of them. */
export class Census {
  readonly #store: Store;
  readonly #capacity: number;
  readonly #captureSites: boolean;
  /** By channel, then by the name of the owner's class, then by site. */
  readonly #index = new Map<Channel, Map<string | undefined, Groups>>();
  readonly #groups: Group[] = [];
  /** The group of each record that could not tell it again: one with a site, or a weak owner. */
  readonly #pinned = new WeakMap<SubscriptionRecord, Group>();
  #frames = 0;

  constructor(store: Store, capacity: number, captureSites: boolean) {
    this.#store = store;
    this.#capacity = capacity;
    this.#captureSites = captureSites;
    for (const record of allRecords(store)) this.#enter(record, undefined);
  }

  _add(record: SubscriptionRecord): void {
    this.#enter(record, this.#captureSites ? callSite() : undefined);
  }

  _remove(record: SubscriptionRecord): void {
    const group = this.#groupOf(record);
    group._count--;
    group._leastFrames = LEAST_FRAMES_WITH_LOSSES;
  }

  _endFrame(): void {
    this.#frames = Math.min(this.#frames + 1, this.#capacity);
    for (const { _history: history, _count: count } of this.#groups) {
      if (history.push(count) > this.#capacity) history.shift();
    }
  }

  _leaks(): Leak[] {
    const dead = new Map<Group, number>();
    for (const record of allRecords(this.#store)) {
      if ((record._bag.owner as { destroyed?: unknown } | undefined)?.destroyed !== true) continue;
      const group = this.#groupOf(record);
      dead.set(group, (dead.get(group) ?? 0) + 1);
    }
    return this.#groups
      .flatMap((group): Leak[] => {
        const count = dead.get(group);
        if (count) return [{ reason: 'destroyed', ...group._label, count }];
        const seenEnough = this.#frames >= Math.min(group._leastFrames, this.#capacity);
        if (!seenEnough || !keepsGrowing(group._history)) return [];
        return [{ reason: 'growing', ...group._label, count: group._count }];
      })
      .sort((a, b) => b.count - a.count);
  }

  #enter(record: SubscriptionRecord, site: string | undefined): void {
    const group = this.#find(record, site);
    group._count++;
    if (site || record._bag._weakOwner) this.#pinned.set(record, group);
  }

  #groupOf(record: SubscriptionRecord): Group {
    const mayBePinned = this.#captureSites || record._bag._weakOwner;
    return (mayBePinned && this.#pinned.get(record)) || this.#find(record, undefined);
  }

  #find(record: SubscriptionRecord, site: string | undefined): Group {
    const channel = record._lane!._channel;
    const owner = kindOf(record._bag.owner)?.name;
    let byOwner = this.#index.get(channel);
    if (!byOwner) this.#index.set(channel, (byOwner = new Map()));
    let bySite = byOwner.get(owner);
    if (!bySite) byOwner.set(owner, (bySite = new Map()));
    let group = bySite.get(site);
    if (!group) {
      const history = Array.from({ length: this.#frames }, () => 0);
      group = {
        _label: { event: channelName(channel), owner, site },
        _count: 0,
        _leastFrames: LEAST_FRAMES,
        _history: history,
      };
      bySite.set(site, group);
      this.#groups.push(group);
    }
    return group;
  }
}
