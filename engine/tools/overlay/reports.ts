/** Formats numbers for the overlay, and builds the tables and captions of the Frames tab. */
import type { EventStats, FrameRecord, Summary, Trace } from '../profiler/types.js';
import { dimText, element } from './element.js';

const MAX_TABLE_ROWS = 6;

type TableRow = readonly [name: string, hint: string, ...cells: string[]];

/** Formats a count or an average count. A value above 0 is never rounded to 0. */
export const formatCount = (value: number): string =>
  value > 0 && value < 0.05
    ? '<0.1'
    : value.toLocaleString('en-US', { maximumFractionDigits: value < 10 ? 1 : 0 });
export const formatMs = (value: number): string => value.toFixed(value < 10 ? 2 : 1);
/** Formats a count with a noun, such as `1 frame` or `2 frames`. */
export const formatCountOf = (value: number, noun: string): string =>
  `${formatCount(value)} ${noun}${value === 1 ? '' : 's'}`;

function table(headings: readonly string[], rows: readonly TableRow[]): HTMLElement {
  return element(
    'table',
    {},
    element('tr', {}, ...headings.map((heading) => element('th', {}, heading))),
    ...rows.map(([name, title, ...cells]) =>
      element('tr', { title }, ...[name, ...cells].map((cell) => element('td', {}, cell))),
    ),
  );
}

/** Whether the `name` of an `EventStats` is that of listeners or of `waitFor`. */
const isExternalEventName = (name: string): boolean => /^\((waitFor|listener)\)/.test(name);

/** A listener or a `waitFor` has no emits, so its calls are shown in their place. */
const occurrences = (row: EventStats): number =>
  isExternalEventName(row.name) ? row.deliveries : row.emits;

const totalsText = (rows: readonly EventStats[], countOf = occurrences): string =>
  rows
    .filter((row) => countOf(row) > 0)
    .map((row) => `${row.name}\u00a0×${formatCount(countOf(row))}`)
    .join(', ');

/**
 * Describes the total work between frames. It is kept out of the tables, because a long pause would
 * distort their averages.
 */
function betweenFramesNote({ events }: FrameRecord['between'] | Summary['between']): HTMLElement[] {
  if (events.length === 0) return [];
  const totalMs = events.reduce((sum, row) => sum + row.selfMs, 0);
  return [
    dimText(`Between frames, ${formatMs(totalMs)} ms in all: ${totalsText(events) || 'replays'}`),
  ];
}

/**
 * Builds tables of the slowest events and handlers, followed by totals for the rest. For a summary,
 * the tables show averages per frame.
 */
export function costTables(source: FrameRecord | Summary): HTMLElement[] {
  const frames = 'frames' in source ? source.frames : 1;
  const perFrame = (total: number): string => formatCount(total / frames);
  const events = source.within.events.slice(0, MAX_TABLE_ROWS).map((row): TableRow => {
    const noun = isExternalEventName(row.name) ? 'call' : 'emit';
    const hint = `${row.name}: ${formatCountOf(occurrences(row), noun)} in all`;
    return [
      row.name,
      hint,
      perFrame(row.emits),
      perFrame(row.deliveries),
      formatMs(row.selfMs / frames),
    ];
  });
  const handlers = source.within.handlers.slice(0, MAX_TABLE_ROWS).map((row): TableRow => {
    return [
      row.name,
      `${row.name} on ${row.event}`,
      perFrame(row.calls),
      formatMs(row.selfMs / frames),
    ];
  });
  const rest = totalsText(source.within.events.slice(MAX_TABLE_ROWS));
  return [
    table(['Event', 'emits', 'calls', 'ms'], events),
    table(['Handler', 'calls', 'ms'], handlers),
    ...betweenFramesNote(source.between),
    ...(rest ? [dimText(`Other events in all: ${rest}`)] : []),
    dimText(
      `Received by no handler, in all: ${totalsText(source.events, (row) => row.unheard) || 'none'}`,
    ),
  ];
}

export function caption(source: FrameRecord | Summary): string {
  if ('frames' in source) {
    const { p50, p99 } = source.frameMs;
    return `Mean of ${formatCountOf(source.frames, 'frame')} · p50 ${formatMs(p50)} · p99 ${formatMs(p99)} ms`;
  }
  const { index, frameMs, within, added, removed, live } = source;
  return (
    `Frame ${index}: ${formatMs(frameMs)} ms, ${formatMs(within.dispatchMs)} in dispatch · ` +
    `+${formatCount(added)} −${formatCount(removed)} · ${formatCount(live)} live`
  );
}

/** Describes what did not fit in a trace, or returns `''` if everything did. */
export function omissionsText({ omitted }: Trace): string {
  if (omitted.spans === 0) return '';
  return `The trace left out ${formatCountOf(omitted.spans, 'older span')}, from ${formatCountOf(omitted.frames, 'frame')}.`;
}
