import { markdown, type Plan, rounded } from './suite.js';

export async function inspector(plan: Plan): Promise<string> {
  const rows = [['Characters', 'Mean ms per step', 'Inspector off', 'On', 'Following a soldier']];
  for (const characters of [2000, 10_000]) {
    const call = { module: 'inspected', name: 'stepTimes', contestant: 'knell' };
    const [bare, ...others] = await plan.host.run<number[]>({ ...call, argument: characters });
    rows.push([
      rounded(characters),
      rounded(bare!),
      ...others.map((ms) => `${rounded(ms / bare!)}×`),
    ]);
  }
  return markdown(rows);
}
