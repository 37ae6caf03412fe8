import {
  allRows,
  type Channel,
  factsOf,
  type Hub,
  type Probe,
  type Row,
  type RowFacts,
  type Ticket,
  ticketFor,
} from '../../core/internal.js';
import { keepsGrowing } from './growth.js';
import { channelName, kindOf } from './names.js';
import type { Leak } from './types.js';

/** The frames to watch before judging. A group that also loses members may only be warming up. */
const LEAST_FRAMES = 60;
const LEAST_FRAMES_WITH_LOSSES = 450;

/** The subscriptions that share an event class, an owner's class and a site. */
interface Group {
  readonly _label: Pick<Leak, 'event' | 'owner' | 'site'>;
  _count: number;
  _leastFrames: number;
  /** Its count at the end of each kept frame, oldest first. */
  readonly _history: number[];
}

type Groups = Map<string | undefined, Group>;

function siteIn(trace: Error): string | undefined {
  // V8 begins a stack with the error's name, and Firefox does not.
  const frames = String(trace.stack)
    .replace(/^Error(: )?\n/, '')
    .split('\n');
  return frames[1]?.replace(/^\s*at /, '');
}

/** Counts subscriptions by group as they come and go, so that a frame's end walks none of them. */
export class Census implements Probe {
  readonly site?: (trace: Error) => void;
  readonly #hub: Hub;
  readonly #capacity: number;
  /** By channel, then by the name of the owner's class, then by site. */
  readonly #index = new Map<Channel, Map<string | undefined, Groups>>();
  readonly #groups: Group[] = [];
  /** The group of each row that could not tell it again: one with a site, or a weak owner. */
  readonly #pinned = new WeakMap<Ticket, Group>();
  #frames = 0;
  #site: string | undefined;

  constructor(hub: Hub, capacity: number, captureSites: boolean) {
    this.#hub = hub;
    this.#capacity = capacity;
    if (captureSites) this.site = (trace) => void (this.#site = siteIn(trace));
    for (const row of allRows(hub)) this.made(row);
  }

  made(row: Row): void {
    const facts = factsOf(this.#hub, row);
    if (facts._kind !== 'subscription') return;
    const group = this.#find(facts, this.#site);
    group._count++;
    if (this.#site || facts._weak) this.#pinned.set(ticketFor(this.#hub, row), group);
  }

  ending(row: Row): void {
    const facts = factsOf(this.#hub, row);
    if (facts._kind !== 'subscription') return;
    const group = this.#groupOf(row, facts);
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
    for (const row of allRows(this.#hub)) {
      const facts = factsOf(this.#hub, row);
      if (facts._kind !== 'subscription') continue;
      if ((facts._owner as { destroyed?: unknown } | undefined)?.destroyed !== true) continue;
      const group = this.#groupOf(row, facts);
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

  #groupOf(row: Row, facts: RowFacts): Group {
    const pinned = (this.site || facts._weak) && this.#pinned.get(ticketFor(this.#hub, row));
    return pinned || this.#find(facts, undefined);
  }

  #find(facts: RowFacts, site: string | undefined): Group {
    const channel = facts._channel!;
    const owner = kindOf(facts._owner)?.name;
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
