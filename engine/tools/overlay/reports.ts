/** The text of the frames view. */
import type { EventStats, FrameRecord, Summary, Trace } from '../profiler/types.js';
import { element, note } from './element.js';

const TOP_ROWS = 6;

type Row = readonly [name: string, hint: string, ...cells: string[]];

/** What has happened at all is never rounded to 0. */
export const count = (value: number): string =>
  value > 0 && value < 0.05
    ? '<0.1'
    : value.toLocaleString('en-US', { maximumFractionDigits: value < 10 ? 1 : 0 });
export const ms = (value: number): string => value.toFixed(value < 10 ? 2 : 1);
export const counted = (value: number, noun: string): string =>
  `${count(value)} ${noun}${value === 1 ? '' : 's'}`;

function table(headings: readonly string[], rows: readonly Row[]): HTMLElement {
  return element(
    'table',
    {},
    element('tr', {}, ...headings.map((heading) => element('th', {}, heading))),
    ...rows.map(([name, title, ...cells]) =>
      element('tr', { title }, ...[name, ...cells].map((cell) => element('td', {}, cell))),
    ),
  );
}

const totals = (rows: readonly EventStats[], field: 'emits' | 'unheard'): string =>
  rows
    .filter((row) => row[field] > 0)
    .map((row) => `${row.name}\u00a0×${count(row[field])}`)
    .join(', ');

/** What was done between frames, in all. It is kept out of the tables, which a pause would skew. */
function between({ events }: FrameRecord['between'] | Summary['between']): HTMLElement[] {
  if (events.length === 0) return [];
  const totalMs = events.reduce((sum, row) => sum + row.selfMs, 0);
  return [
    note(`Between frames, ${ms(totalMs)} ms in all: ${totals(events, 'emits') || 'replays'}`),
  ];
}

/** The top events and handlers, of one frame or per frame over many, and the rest in all. */
export function costs(source: FrameRecord | Summary): HTMLElement[] {
  const frames = 'frames' in source ? source.frames : 1;
  const each = (total: number): string => count(total / frames);
  const events = source.within.events.slice(0, TOP_ROWS).map((row): Row => {
    const hint = `${row.name}: ${counted(row.emits, 'emit')} in all`;
    return [row.name, hint, each(row.emits), each(row.deliveries), ms(row.selfMs / frames)];
  });
  const handlers = source.within.handlers.slice(0, TOP_ROWS).map((row): Row => {
    return [row.name, `${row.name} on ${row.event}`, each(row.calls), ms(row.selfMs / frames)];
  });
  const rest = totals(source.within.events.slice(TOP_ROWS), 'emits');
  return [
    table(['Event', 'emits', 'calls', 'ms'], events),
    table(['Handler', 'calls', 'ms'], handlers),
    ...between(source.between),
    ...(rest ? [note(`Other events in all: ${rest}`)] : []),
    note(`Unheard in all: ${totals(source.events, 'unheard') || 'none'}`),
  ];
}

export function caption(source: FrameRecord | Summary): string {
  if ('frames' in source) {
    const { p50, p99 } = source.frameMs;
    return `Mean of ${counted(source.frames, 'frame')} · p50 ${ms(p50)} · p99 ${ms(p99)} ms`;
  }
  const { index, frameMs, within, added, removed, live } = source;
  return (
    `Frame ${index}: ${ms(frameMs)} ms, ${ms(within.dispatchMs)} in dispatch · ` +
    `+${count(added)} −${count(removed)} · ${count(live)} live`
  );
}

/** What a trace had no room for, or nothing. */
export function omissions({ omitted }: Trace): string {
  if (omitted.spans === 0) return '';
  return `The trace left out ${counted(omitted.spans, 'older span')}, from ${counted(omitted.frames, 'frame')}.`;
}
