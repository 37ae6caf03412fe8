import type { EventStats, HandlerStats, Work } from './types.js';

/** The figures of some stretch of time, each under its tally, which tells apart classes of one name. */
export interface FrameStats {
  readonly _events: Map<object, EventStats>;
  readonly _handlers: Map<object, HandlerStats>;
}

export const createStats = (): FrameStats => ({ _events: new Map(), _handlers: new Map() });

/** Shared by the frames that had nothing between them, and never written to. */
export const EMPTY_STATS = /* @__PURE__ */ createStats();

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

/** Adds up the rows of each tally, field by field. */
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
