import type { Job } from '../jobs/inspected.js';
import { markdown, type Plan, rounded } from './suite.js';

const MODES: Job['mode'][] = ['bare', 'off', 'on', 'following'];

/** Each mode's best turn. A turn has a heap of its own, or the bare one would pay for the others. */
export async function inspector(plan: Plan): Promise<string> {
  const rows = [['Characters', 'Mean ms per step', 'Inspector off', 'On', 'Following a soldier']];
  for (const characters of [2000, 10_000]) {
    const best = MODES.map(() => Infinity);
    for (let round = 0; round < plan.rounds; round++) {
      for (const [index, mode] of MODES.entries()) {
        const call = { module: 'inspected', name: 'meanStep', contestant: 'knell' };
        const ms = await plan.host.run<number>({ ...call, argument: { characters, mode } });
        best[index] = Math.min(best[index]!, ms);
      }
    }
    const [bare, ...others] = best;
    rows.push([
      rounded(characters),
      rounded(bare!),
      ...others.map((ms) => `${rounded(ms / bare!)}×`),
    ]);
  }
  return markdown(rows);
}
