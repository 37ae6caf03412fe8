import type { EventStats, HandlerStats, Work } from './types.js';

/**
 * The totals for a period of time. Each entry's key is the counters object that it came from, and
 * not a name, because two event classes can have the same name.
 */
export interface FrameStats {
  readonly _events: Map<object, EventStats>;
  readonly _handlers: Map<object, HandlerStats>;
}

export const createStats = (): FrameStats => ({ _events: new Map(), _handlers: new Map() });

/** Shared by all frames that had no work before them. It must never be modified. */
export const EMPTY_STATS = /* @__PURE__ */ createStats();

/** Adds the given fields of each item to the entry of `sums` that has the same key. */
function addInto<Field extends string, Item extends Readonly<Record<Field, number>>>(
  sums: Map<object, Item>,
  items: Map<object, Item>,
  fields: readonly Field[],
): void {
  items.forEach((item, counters) => {
    const sum = sums.get(counters) as Record<Field, number> | undefined;
    if (sum) for (const field of fields) sum[field] += item[field];
    else sums.set(counters, { ...item });
  });
}

/** Adds up the totals of several periods, for each event class and each handler. */
export function sumStats(allStats: readonly FrameStats[]): FrameStats {
  const sum = createStats();
  for (const stats of allStats) {
    addInto(sum._events, stats._events, ['emits', 'deliveries', 'unheard', 'selfMs']);
    addInto(sum._handlers, stats._handlers, ['calls', 'selfMs']);
  }
  return sum;
}

const slowestFirst = <Item extends { readonly selfMs: number }>(items: Map<object, Item>): Item[] =>
  [...items.values()].sort((a, b) => b.selfMs - a.selfMs);

/** Converts the totals to their public form. */
export function toWork(stats: FrameStats): Work {
  const events = slowestFirst(stats._events);
  const total = (field: 'selfMs' | 'emits' | 'deliveries'): number =>
    events.reduce((sum, event) => sum + event[field], 0);
  return {
    dispatchMs: total('selfMs'),
    emits: total('emits'),
    deliveries: total('deliveries'),
    events,
    handlers: slowestFirst(stats._handlers),
  };
}
