/** The overlay's text: tables and warnings. */
import type { FrameRecord, Leak, Summary } from '../profiler/types.js';
import { element } from './element.js';

const TOP_ROWS = 6;
const TOP_LEAKS = 4;

type Row = readonly [name: string, hint: string, ...cells: string[]];

export const count = (value: number): string =>
  value.toLocaleString('en-US', { maximumFractionDigits: value < 10 ? 1 : 0 });
export const ms = (value: number): string => value.toFixed(value < 10 ? 2 : 1);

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

/** The top events and handlers and the unheard events: of one frame, or per frame over many. */
export function costs(source: FrameRecord | Summary): HTMLElement[] {
  const frames = 'frames' in source ? source.frames : 1;
  const each = (total: number): string => count(total / frames);
  const events = source.events.slice(0, TOP_ROWS).map((row): Row => {
    return [row.name, row.name, each(row.emits), each(row.deliveries), ms(row.selfMs / frames)];
  });
  const handlers = source.handlers.slice(0, TOP_ROWS).map((row): Row => {
    return [row.name, `${row.name} on ${row.event}`, each(row.calls), ms(row.selfMs / frames)];
  });
  const unheard = source.events
    .filter((row) => row.unheard > 0)
    .map((row) => `${row.name} ×${count(row.unheard)}`);
  return [
    table(['Event', 'emits', 'calls', 'ms'], events),
    table(['Handler', 'calls', 'ms'], handlers),
    element('p', { className: 'dim' }, `Unheard in all: ${unheard.join(', ') || 'none'}`),
  ];
}

export function caption(source: FrameRecord | Summary): string {
  if ('frames' in source) {
    const { p50, p99 } = source.frameMs;
    return `Mean of ${count(source.frames)} frames · p50 ${ms(p50)} · p99 ${ms(p99)} ms`;
  }
  const { index, frameMs, dispatchMs, added, removed, live } = source;
  return (
    `Frame ${index}: ${ms(frameMs)} ms, ${ms(dispatchMs)} in dispatch · ` +
    `+${count(added)} −${count(removed)} · ${count(live)} live`
  );
}

export function leakWarnings(leaks: readonly Leak[]): HTMLElement[] {
  const warnings = leaks.slice(0, TOP_LEAKS).map((leak) => {
    const what = `${count(leak.count)} subscriptions to ${leak.event}`;
    const whose = leak.owner ? ` by ${leak.owner}` : '';
    const why = leak.reason === 'growing' ? 'and growing' : 'whose owner is destroyed';
    const title = leak.site ?? '';
    const site = element('p', { className: 'dim', title }, title.replace(/\w+:\/\/\S*\//, ''));
    return element('div', { className: 'leak' }, `Leak: ${what}${whose}, ${why}`, site);
  });
  const more = leaks.length - warnings.length;
  return more ? [...warnings, element('p', { className: 'alarm' }, `and ${more} more`)] : warnings;
}
