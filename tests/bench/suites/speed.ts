import type { Timing } from '../jobs/timing.js';
import { contest, CROWD, markdown, type Plan, rounded } from './suite.js';

type Timings = Map<string, Timing>;

const ratio = (timings: Timings, rival: string): number =>
  timings.get(rival)!.mean / timings.get('knell')!.mean;

export async function speed(plan: Plan): Promise<string> {
  const results: Timings[] = [];
  for (const workload of plan.workloads)
    results.push(await contest(plan, { workload, crowd: CROWD }));
  const peers = [...results[0]!.keys()].slice(1);
  return markdown([
    ["Knell's speed against", ...plan.workloads],
    ...peers.map((peer) => [peer, ...results.map((each) => `${rounded(ratio(each, peer))}×`)]),
    ["(Knell's ms per step)", ...results.map((each) => rounded(each.get('knell')!.mean))],
  ]);
}
