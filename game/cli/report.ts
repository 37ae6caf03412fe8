import type { FrameRecord, Leak, Percentiles, Summary } from 'knell/profiler';
import type { Settings } from '../simulation/settings.js';

const TOP_ROWS = 8;
const WORST_ROWS = 5;

/** Formats one row of a table: a name on the left, followed by right-aligned cells. */
const formatRow = (name: string, ...cells: string[]): string =>
  name.padEnd(38) + cells.map((cell) => cell.padStart(9)).join('');

const formatPercentiles = (name: string, { p50, p95, p99, max }: Percentiles, digits = 0): string =>
  formatRow(name, ...[p50, p95, p99, max].map((value) => value.toFixed(digits)));

const REASONS: Record<Leak['reason'], string> = {
  growing: 'and growing',
  destroyed: 'whose owner is destroyed',
  'target destroyed': 'whose target is destroyed',
};

function describeLeak({ count, event, owner, reason, site, kind, handler }: Leak): string {
  const subject = kind
    ? `× ${kind} ${handler}`
    : `subscriptions to ${event}${owner ? ` by ${owner}` : ''}`;
  return `Leak: ${count} ${subject}, ${REASONS[reason]}${site ? `\n  at ${site}` : ''}`;
}

function describeWorstFrame(frame: FrameRecord): string[] {
  const { index, frameMs, dispatchMs, emits, added, removed, handlers } = frame;
  return [
    `Worst frame: number ${index}, ${frameMs.toFixed(2)} ms, ${dispatchMs.toFixed(2)} in dispatch, ` +
      `${emits} emits, +${added} -${removed} subscriptions`,
    formatRow('Its top handlers', '', 'calls', '', 'self ms'),
    ...handlers.slice(0, WORST_ROWS).map(({ name, event, calls, selfMs }) => {
      return formatRow(`${name} (${event})`, '', String(calls), '', selfMs.toFixed(3));
    }),
  ];
}

/** Formats the profiler's results as the text that `npm run profile` prints. */
export function formatReport(
  { characters, seed }: Settings,
  summary: Summary,
  leaks: Leak[],
): string {
  const perFrame = (total: number, digits = 1): string => (total / summary.frames).toFixed(digits);
  return [
    `${characters} characters, seed ${seed}, ${summary.frames} frames`,
    '',
    formatRow('Per frame', 'p50', 'p95', 'p99', 'max'),
    formatPercentiles('frame ms', summary.frameMs, 2),
    formatPercentiles('dispatch ms', summary.dispatchMs, 2),
    ...(['emits', 'deliveries', 'added', 'removed', 'live'] as const).map((figure) =>
      formatPercentiles(figure, summary[figure]),
    ),
    '',
    formatRow('Top events, mean per frame', 'emits', 'calls', 'unheard', 'self ms'),
    ...summary.events.slice(0, TOP_ROWS).map(({ name, emits, deliveries, unheard, selfMs }) => {
      return formatRow(
        name,
        perFrame(emits),
        perFrame(deliveries),
        perFrame(unheard),
        perFrame(selfMs, 3),
      );
    }),
    '',
    formatRow('Top handlers, mean per frame', '', 'calls', '', 'self ms'),
    ...summary.handlers.slice(0, TOP_ROWS).map(({ name, event, calls, selfMs }) => {
      return formatRow(`${name} (${event})`, '', perFrame(calls), '', perFrame(selfMs, 3));
    }),
    '',
    ...describeWorstFrame(summary.worstFrame!),
    '',
    ...(leaks.length ? leaks.map(describeLeak) : ['No leaks found.']),
  ].join('\n');
}
