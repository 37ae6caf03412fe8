import type { Call } from '../hosts/host.js';
import type { Timing } from '../jobs/timing.js';
import { bytesKept } from './costs.js';
import { spriteCall } from './sprites.js';
import { contest, CROWD, knellCall, markdown, type Plan, rounded } from './suite.js';

const OWNERS = { knell: 'entities', 'knell-plain': 'plain owners', 'knell-sprite': 'sprites' };

/** Runs each call in turn, for all the rounds of a plan, and returns the median result of each. */
async function medians(plan: Plan, calls: readonly Call[]): Promise<number[]> {
  const results = calls.map((): number[] => []);
  for (let round = 0; round < plan.rounds; round++) {
    for (const [index, call] of calls.entries()) {
      const result = await plan.host.run<number | Timing>(call);
      results[index]!.push(typeof result === 'number' ? result : result.mean);
    }
  }
  return results.map((each) => each.sort((a, b) => a - b)[each.length >> 1]!);
}

/** This tree against an earlier commit, with each kind of owner. */
export async function race(plan: Plan): Promise<string> {
  const then = (name: string) => `${name}@${plan.against}`;
  const names = Object.keys(OWNERS);
  const both = { ...plan, contestants: names.flatMap((name) => [name, then(name)]) };
  const rows: string[][] = [];
  function compare(label: string, times: readonly number[]): void {
    const cells = names.map((_, index) => {
      const [now, earlier] = times.slice(index * 2);
      return now ? `${(earlier! / now).toFixed(2)}× (${rounded(now)} ms)` : '';
    });
    rows.push([label, ...cells]);
  }

  for (const workload of plan.workloads) {
    const hasOwners = ['frame', 'churn', 'toggle', 'broadcast'].includes(workload);
    const argument = { workload, crowd: CROWD, timeMs: plan.timeMs };
    const calls = both.contestants
      .slice(0, hasOwners ? undefined : 2)
      .map((contestant) => ({ module: 'timing', name: 'time', contestant, argument }));
    compare(workload, await medians(plan, calls));
  }
  if (plan.workloads.includes('frame')) {
    const long = { ...both, rounds: 1, timeMs: plan.timeMs * 10 };
    const timings = await contest(long, { workload: 'frame', crowd: CROWD });
    compare(
      'p99 of a long frame run',
      both.contestants.map((each) => timings.get(each)!.p99),
    );
  }
  if (plan.host.name.startsWith('Node')) {
    const cells = [];
    for (const name of names)
      cells.push(`${await bytesKept(name)} (was ${await bytesKept(then(name))})`);
    rows.push(['bytes kept a subscription', ...cells]);
  }
  const table = markdown([[`Speed against ${plan.against}`, ...Object.values(OWNERS)], ...rows]);
  return `${table}\n\n${await raceTimersAndSprites(plan)}`;
}

async function raceTimersAndSprites(plan: Plan): Promise<string> {
  const calls = {
    '10,000 repeating timers': knellCall('timers', 'everyFrame'),
    'A tick while a timer waits': knellCall('timers', 'idleTick', 1),
    'A frame of 200 Pixi sprites': spriteCall(plan, 'pixi', 'frame', 200),
    'A frame of 2,000 Pixi sprites': spriteCall(plan, 'pixi', 'frame', 2000),
    'The same, on stage': spriteCall(plan, 'pixi', 'frame', 2000, true),
    'Spawning and destroying Pixi sprites': spriteCall(plan, 'pixi', 'churn', 2000),
    'Spawning and destroying Phaser sprites': spriteCall(plan, 'phaser', 'churn', 2000),
  };
  const rows = [[`Against ${plan.against}`, 'Speed', 'µs a step']];
  for (const [label, call] of Object.entries(calls)) {
    const earlierCall = { ...call, contestant: `${call.contestant}@${plan.against}` };
    const [now, earlier] = await medians(plan, [call, earlierCall]);
    rows.push([label, `${(earlier! / now!).toFixed(2)}×`, rounded(now! * 1000)]);
  }
  return markdown(rows);
}
