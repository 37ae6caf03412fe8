import { knellCall, markdown, type Plan, rounded } from './suite.js';

const WAYS = {
  every: '`every`',
  countdown: 'A countdown in a `Tick` handler',
  phaser: "Phaser's clock",
};
const WAITING = [0, 1, 100_000];

export async function timers(plan: Plan): Promise<string> {
  const run = <Result>(name: string, argument: unknown) =>
    plan.host.run<Result>(knellCall('timers', name, argument));
  const frames = Object.keys(WAYS).map(() => Infinity);
  const ticks = WAITING.map(() => Infinity);
  const firings: number[] = [];
  for (let round = 0; round < plan.rounds; round++) {
    for (const [index, way] of Object.keys(WAYS).entries()) {
      const result = await run<{ ms: number; firings: number }>('frame', way);
      frames[index] = Math.min(frames[index]!, result.ms);
      firings.push(result.firings);
    }
    for (const [index, waiting] of WAITING.entries()) {
      ticks[index] = Math.min(ticks[index]!, await run<number>('idleTick', waiting));
    }
  }
  // A period can end within rounding of a tick's end, so the three may differ by a few.
  if (Math.max(...firings) > Math.min(...firings) * 1.001)
    throw new Error(`They fired ${firings.join(', ')} times`);
  return [
    markdown([
      ['10,000 repeating timers, 100 replaced a frame', 'ms a frame', "`every`'s speed"],
      ...Object.values(WAYS).map((name, index) => [
        name,
        rounded(frames[index]!),
        `${rounded(frames[index]! / frames[0]!)}×`,
      ]),
    ]),
    markdown([
      ['Timers waiting', 'ns a tick'],
      ...WAITING.map((waiting, index) => [rounded(waiting), rounded(ticks[index]! * 1e6)]),
    ]),
  ].join('\n\n');
}

export async function waits(plan: Plan): Promise<string> {
  const ways = { promise: 'A promise around `after`', wait: '`wait`' };
  const best = [Infinity, Infinity];
  const counts = new Set<number>();
  for (let round = 0; round < plan.rounds; round++) {
    for (const [index, way] of Object.keys(ways).entries()) {
      const call = knellCall('waits', 'frame', way);
      const { ms, finished } = await plan.host.run<{ ms: number; finished: number }>(call);
      best[index] = Math.min(best[index]!, ms);
      counts.add(finished);
    }
  }
  if (counts.size > 1) throw new Error(`They finished ${[...counts].join(' and ')} waits`);
  return markdown([
    ['10,000 async loops', 'ms a frame', 'Time'],
    ...Object.values(ways).map((name, index) => [
      name,
      rounded(best[index]!),
      `${rounded(best[index]! / best[0]!)}×`,
    ]),
  ]);
}
