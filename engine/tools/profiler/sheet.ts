import type { EventStats, HandlerStats, Work } from './types.js';

/** The figures of some stretch of time, each under its tally, which tells apart classes of one name. */
export interface Sheet {
  readonly _events: Map<object, EventStats>;
  readonly _handlers: Map<object, HandlerStats>;
}

export const blankSheet = (): Sheet => ({ _events: new Map(), _handlers: new Map() });

/** Shared by the frames that had nothing between them, and never written to. */
export const BLANK = /* @__PURE__ */ blankSheet();

function addRows<Field extends string, Row extends Readonly<Record<Field, number>>>(
  sums: Map<object, Row>,
  rows: Map<object, Row>,
  fields: readonly Field[],
): void {
  rows.forEach((row, tally) => {
    const sum = sums.get(tally) as Record<Field, number> | undefined;
    if (sum) for (const field of fields) sum[field] += row[field];
    else sums.set(tally, { ...row });
  });
}

/** Adds up the rows of each tally, field by field. */
export function sumOf(sheets: readonly Sheet[]): Sheet {
  const sum = blankSheet();
  for (const sheet of sheets) {
    addRows(sum._events, sheet._events, ['emits', 'deliveries', 'unheard', 'selfMs']);
    addRows(sum._handlers, sheet._handlers, ['calls', 'selfMs']);
  }
  return sum;
}

const slowestFirst = <Row extends { readonly selfMs: number }>(rows: Map<object, Row>): Row[] =>
  [...rows.values()].sort((a, b) => b.selfMs - a.selfMs);

export function workIn(sheet: Sheet): Work {
  const events = slowestFirst(sheet._events);
  const total = (field: 'selfMs' | 'emits' | 'deliveries'): number =>
    events.reduce((sum, event) => sum + event[field], 0);
  return {
    dispatchMs: total('selfMs'),
    emits: total('emits'),
    deliveries: total('deliveries'),
    events,
    handlers: slowestFirst(sheet._handlers),
  };
}
