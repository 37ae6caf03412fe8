import type { Timing } from '../jobs/timing.js';
import type { WorkloadName } from '../jobs/workloads.js';
import { contest, CROWD, markdown, type Plan, rounded } from './suite.js';

const BEST = 'best published peer';

/** How many times as fast as each rival Knell aims to be. */
const TARGETS: Record<WorkloadName, Record<string, number>> = {
  frame: { [BEST]: 4, eventemitter3: 30, 'bare-map': 1.2 },
  churn: { [BEST]: 4, 'bare-map': 1 },
  toggle: { [BEST]: 10, 'bare-map': 1.2 },
  broadcast: { eventemitter3: 1 },
  mixed: { eventemitter3: 1 },
  shuffled: {},
  single: { eventemitter3: 1 },
};

type Timings = Map<string, Timing>;

const ratio = (timings: Timings, rival: string): number =>
  timings.get(rival)!.mean / timings.get('knell')!.mean;

function verdicts(workload: WorkloadName, timings: Timings): string[][] {
  const [best] = [...timings.keys()]
    .filter((name) => name !== 'knell' && name !== 'bare-map')
    .sort((a, b) => ratio(timings, a) - ratio(timings, b));
  return Object.entries(TARGETS[workload]).flatMap(([against, target]) => {
    const rival = against === BEST ? best : against;
    if (!rival || !timings.has(rival)) return [];
    const got = ratio(timings, rival);
    const name = against === BEST ? `${BEST} (${rival})` : rival;
    return [[workload, name, `${target}×`, `${got.toFixed(2)}×`, got >= target ? 'met' : 'missed']];
  });
}

export async function speed(plan: Plan): Promise<string> {
  const results: Timings[] = [];
  for (const workload of plan.workloads)
    results.push(await contest(plan, { workload, crowd: CROWD }));
  const peers = [...results[0]!.keys()].slice(1);
  return [
    markdown([
      ["Knell's speed against", ...plan.workloads],
      ...peers.map((peer) => [peer, ...results.map((each) => `${rounded(ratio(each, peer))}×`)]),
      ["(Knell's ms per step)", ...results.map((each) => rounded(each.get('knell')!.mean))],
    ]),
    markdown([
      ['Workload', 'Against', 'Target', 'Measured', 'Verdict'],
      ...plan.workloads.flatMap((workload, index) => verdicts(workload, results[index]!)),
    ]),
  ].join('\n\n');
}
