import type { Job } from '../jobs/audited.js';
import { bestTimes, knellCall, markdown, type Plan, rounded } from './suite.js';

const GAMES: Record<Job['game'], string> = {
  loop: 'One main loop, and a tween for each spawn',
  callbacks: 'Also a ticker callback and a listener for each sprite',
};

/** A frame of a Pixi game with 2,000 sprites and 20 spawns, without the audit and with it. */
export async function audit(plan: Plan): Promise<string> {
  const rows = [['2,000 sprites, 20 spawns', 'Mean ms per frame', 'With the audit', 'Ratio']];
  for (const [game, title] of Object.entries(GAMES)) {
    const calls = [false, true].map((isAudited) =>
      knellCall('audited', 'meanFrame', { game, isAudited }),
    );
    const [bare, audited] = (await bestTimes(plan, calls)) as [number, number];
    rows.push([title, rounded(bare), rounded(audited), `${rounded(audited / bare)}×`]);
  }
  return markdown(rows);
}
