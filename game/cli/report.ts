import type { Leak, Percentiles, Summary } from 'knell/profiler';
import type { Settings } from '../simulation/settings.js';

const TOP_ROWS = 8;

const line = (name: string, ...cells: string[]): string =>
  name.padEnd(38) + cells.map((cell) => cell.padStart(9)).join('');

const spread = (name: string, { p50, p95, p99, max }: Percentiles, digits = 0): string =>
  line(name, ...[p50, p95, p99, max].map((value) => value.toFixed(digits)));

function describeLeak({ count, event, owner, reason, site }: Leak): string {
  const why = reason === 'growing' ? 'and growing' : 'whose owner is destroyed';
  const what = `Leak: ${count} subscriptions to ${event}${owner ? ` by ${owner}` : ''}, ${why}`;
  return site ? `${what}\n  at ${site}` : what;
}

export function report({ characters, seed }: Settings, summary: Summary, leaks: Leak[]): string {
  const each = (total: number, digits = 1): string => (total / summary.frames).toFixed(digits);
  return [
    `${characters} characters, seed ${seed}, ${summary.frames} frames`,
    '',
    line('Per frame', 'p50', 'p95', 'p99', 'max'),
    spread('frame ms', summary.frameMs, 2),
    spread('dispatch ms', summary.dispatchMs, 2),
    ...(['emits', 'deliveries', 'added', 'removed', 'live'] as const).map((figure) =>
      spread(figure, summary[figure]),
    ),
    '',
    line('Top events, mean per frame', 'emits', 'calls', 'unheard', 'self ms'),
    ...summary.events.slice(0, TOP_ROWS).map(({ name, emits, deliveries, unheard, selfMs }) => {
      return line(name, each(emits), each(deliveries), each(unheard), each(selfMs, 3));
    }),
    '',
    line('Top handlers, mean per frame', '', 'calls', '', 'self ms'),
    ...summary.handlers.slice(0, TOP_ROWS).map(({ name, event, calls, selfMs }) => {
      return line(`${name} (${event})`, '', each(calls), '', each(selfMs, 3));
    }),
    '',
    ...(leaks.length ? leaks.map(describeLeak) : ['No leaks found.']),
  ].join('\n');
}
