import type { Job } from '../jobs/inspected.js';
import { bestTimes, knellCall, markdown, type Plan, rounded } from './suite.js';

const MODES: Job['mode'][] = ['bare', 'off', 'on', 'following'];

/** Each mode's best turn. A turn has a heap of its own, or the bare one would pay for the others. */
export async function inspector(plan: Plan): Promise<string> {
  const rows = [['Characters', 'Mean ms per step', 'Inspector off', 'On', 'Following a soldier']];
  for (const characters of [2000, 10_000]) {
    const calls = MODES.map((mode) => knellCall('inspected', 'meanStep', { characters, mode }));
    const [bare, ...others] = await bestTimes(plan, calls);
    rows.push([
      rounded(characters),
      rounded(bare!),
      ...others.map((ms) => `${rounded(ms / bare!)}×`),
    ]);
  }
  return markdown(rows);
}
