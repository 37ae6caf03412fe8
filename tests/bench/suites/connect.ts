import type { Call } from '../hosts/host.js';
import type { ConnectJob } from '../jobs/connect.js';
import { bestTimes, knellCall, markdown, type Plan, rounded } from './suite.js';

const CROWD = 2000;

/** The label of each job, and whether it can run with no Knell. */
type Jobs = Record<string, [label: string, hasPeer: boolean]>;

const PIXI_JOBS: Jobs = {
  tweens: ['A frame of 1,000 tweens, of which 20 start and 20 end', true],
  plainChildren: ['Removing and adding 200 sprites that have no bag', true],
  pool: ['Pooling 20 sprites with three subscriptions (peer: eventemitter3)', true],
  idleFrames: ['100 frames in which nothing happens', true],
  wholeScreen: ['Pausing, resuming and moving a screen of endless tweens', false],
};

const PHASER_JOBS: Jobs = {
  tweens: PIXI_JOBS.tweens!,
  plainChildren: ['Removing and adding 200 images that have no bag', true],
  plainSprites: ['Creating and destroying 20 sprites that have no bag', true],
  animations: ['A frame of 2,000 animations', true],
  animationsInPause: ['The same frame while one sprite is paused', true],
};

export const connect = async (plan: Plan): Promise<string> =>
  [
    await table(plan, 'Pixi', 'connect', PIXI_JOBS),
    await table(plan, 'Phaser', 'connect-phaser', PHASER_JOBS),
  ].join('\n\n');

async function table(plan: Plan, engine: string, module: string, jobs: Jobs): Promise<string> {
  const rows = [
    [`2,000 ${engine} sprites`, 'No Knell, µs', 'connect, µs', 'Time', 'At 10× the size'],
  ];
  for (const [name, [label, hasPeer]] of Object.entries(jobs)) {
    const call = (hasKnell: boolean, crowd: number): Call =>
      knellCall(module, name, { hasKnell, crowd, timeMs: plan.timeMs } satisfies ConnectJob);
    const calls = [call(true, CROWD), call(true, CROWD * 10)];
    if (hasPeer) calls.push(call(false, CROWD));
    const [own, large, peer] = (await bestTimes(plan, calls)) as [number, number, number?];
    rows.push([
      label,
      peer ? rounded(peer * 1000) : '',
      rounded(own * 1000),
      peer ? `${(own / peer).toFixed(2)}×` : '',
      `${rounded(large / own)}×`,
    ]);
  }
  return markdown(rows);
}
