import { nodeHost } from '../hosts/node.js';
import { contest, CROWD, knellCall, markdown, type Plan, rounded } from './suite.js';

/** One long run each. The worst step includes the garbage collector's pauses. */
export async function tail(plan: Plan): Promise<string> {
  const long = { ...plan, rounds: 1, timeMs: plan.timeMs * 10 };
  const timings = await contest(long, { workload: 'frame', crowd: CROWD });
  return markdown([
    ['A long run of frame', 'steps', 'mean ms', 'p99 ms', 'worst ms'],
    ...[...timings].map(([name, { steps, mean, p99, max }]) => [
      name,
      ...[steps, mean, p99, max].map(rounded),
    ]),
  ]);
}

/** A young generation this large is never collected during a count. */
export const countingHost = nodeHost(['--min-semi-space-size=256', '--max-semi-space-size=256']);

export async function bytesKept(contestant: string): Promise<string> {
  const call = { module: 'memory', name: 'kept', contestant, argument: CROWD };
  return (await countingHost.run<number>(call)).toFixed(0);
}

export async function memory(plan: Plan): Promise<string> {
  const allocated = await countingHost.run<Record<string, number>>(
    knellCall('memory', 'allocated'),
  );
  const kept = [];
  for (const contestant of plan.contestants) kept.push([contestant, await bytesKept(contestant)]);
  return [
    markdown([
      ['Operation', 'Bytes allocated'],
      ...Object.entries(allocated).map(([name, bytes]) => [name, bytes.toFixed(1)]),
    ]),
    markdown([['Contestant', 'Bytes kept per subscription'], ...kept]),
  ].join('\n\n');
}

export async function growth(plan: Plan): Promise<string> {
  const times = await plan.host.run<Record<string, number[]>>(knellCall('growth', 'grow'));
  return markdown([
    ['Shape', 'ms at 5,000', 'Growth to 50,000', 'Then to 500,000'],
    ...Object.entries(times).map(([shape, [small, medium, large]]) => {
      return [
        shape,
        rounded(small!),
        `${rounded(medium! / small!)}×`,
        `${rounded(large! / medium!)}×`,
      ];
    }),
  ]);
}

export async function profiler(plan: Plan): Promise<string> {
  const rows = [];
  for (const characters of [2000, 10_000]) {
    const [bare, ...profiled] = await plan.host.run<number[]>(
      knellCall('arena', 'stepTimes', characters),
    );
    rows.push([
      rounded(characters),
      rounded(bare!),
      ...profiled.map((ms) => `${rounded(ms / bare!)}×`),
    ]);
  }
  return markdown([['Characters', 'Median ms per step', 'Profiled', 'With captureSites'], ...rows]);
}
