import type { Call, Host } from '../hosts/host.js';
import type { Job, Timing } from '../jobs/timing.js';
import type { WorkloadName } from '../jobs/workloads.js';

export const CONTESTANTS = [
  'knell',
  'knell-plain',
  'knell-on',
  'knell-sprite',
  'eventemitter3',
  'mini-signals',
  'tseep',
  'tseep-safe',
  'mitt',
  'nanoevents',
  'playcanvas',
  'node-events',
  'bare-map',
];

export const CROWD = 10_000;

export interface Plan {
  readonly host: Host;
  readonly contestants: readonly string[];
  readonly workloads: readonly WorkloadName[];
  readonly rounds: number;
  readonly timeMs: number;
  /** The hash of the commit to race. */
  readonly against: string | undefined;
  readonly chart: string | undefined;
}

/** Each contestant's best turn. They take turns, since a machine's speed drifts. */
export async function contest(plan: Plan, job: Omit<Job, 'timeMs'>): Promise<Map<string, Timing>> {
  const best = new Map<string, Timing>();
  const inNode = plan.host.name.startsWith('Node');
  for (let round = 1; round <= plan.rounds; round++) {
    console.error(`${job.workload}, crowd of ${job.crowd}: round ${round} of ${plan.rounds}`);
    for (const contestant of plan.contestants) {
      if (contestant === 'node-events' && !inNode) continue;
      const earlier = best.get(contestant);
      // A turn has at least four steps, so one whose step outlasts a turn gets no second.
      if (earlier && earlier.mean > plan.timeMs) continue;
      const argument = { ...job, timeMs: plan.timeMs };
      const timing = await plan.host.run<Timing>({
        module: 'timing',
        name: 'time',
        contestant,
        argument,
      });
      if (!earlier || timing.mean < earlier.mean) best.set(contestant, timing);
    }
  }
  return best;
}

/** A call of a job that measures Knell alone. */
export const knellCall = (module: string, name: string, argument?: unknown): Call => ({
  module,
  name,
  contestant: 'knell',
  argument,
});

/** Runs each call in turn, for all the rounds of a plan, and returns the lowest result of each. */
export async function bestTimes(plan: Plan, calls: readonly Call[]): Promise<number[]> {
  const best = calls.map(() => Infinity);
  for (let round = 0; round < plan.rounds; round++) {
    for (const [index, call] of calls.entries())
      best[index] = Math.min(best[index]!, await plan.host.run<number>(call));
  }
  return best;
}

export const rounded = (value: number): string =>
  Number(value.toPrecision(value < 10 ? 2 : 3)).toLocaleString('en-US', {
    maximumFractionDigits: 6,
  });

export function markdown(rows: readonly (readonly string[])[]): string {
  const widths = rows[0]!.map((_, column) =>
    Math.max(4, ...rows.map((row) => row[column]!.length)),
  );
  const rule = widths.map((width, column) => (column ? ':' : '-').padStart(width, '-'));
  const pad = (cell: string, column: number): string =>
    column ? cell.padStart(widths[column]!) : cell.padEnd(widths[0]!);
  return [rows[0]!, rule, ...rows.slice(1)]
    .map((row) => `| ${row.map(pad).join(' | ')} |`)
    .join('\n');
}
