import type { Call } from '../hosts/host.js';
import type { SpriteJob } from '../jobs/sprite-frames.js';
import { bestTimes, markdown, type Plan, rounded } from './suite.js';

type EngineName = 'pixi' | 'phaser';

const CROWDS = [100, 200, 500, 2000, 10_000];

export function spriteCall(
  plan: Plan,
  engine: EngineName,
  part: SpriteJob['part'],
  crowd: number,
  isOnStage = false,
): Call {
  const argument: SpriteJob = { part, crowd, isOnStage, timeMs: plan.timeMs };
  return { module: engine, name: 'time', contestant: 'sprites-knell', argument };
}

async function compare(
  plan: Plan,
  engine: EngineName,
  title: string,
  isOnStage: boolean,
): Promise<string> {
  const rows = [[title], ["Knell's speed"], ['Knell, µs a frame'], ['eventemitter3, µs a frame']];
  for (const crowd of CROWDS) {
    const call = spriteCall(plan, engine, 'frame', crowd, isOnStage);
    const peerCall = { ...call, contestant: 'sprites-eventemitter3' };
    const [own, peer] = (await bestTimes(plan, [call, peerCall])) as [number, number];
    const column = [
      rounded(crowd),
      `${rounded(peer / own)}×`,
      rounded(own * 1000),
      rounded(peer * 1000),
    ];
    column.forEach((cell, row) => rows[row]!.push(cell));
  }
  return markdown(rows);
}

async function compareBoth(plan: Plan, engine: EngineName, title: string): Promise<string> {
  const unlisted = await compare(plan, engine, title, false);
  return `${unlisted}\n\n${await compare(plan, engine, `${title} on stage`, true)}`;
}

export const pixi = (plan: Plan): Promise<string> => compareBoth(plan, 'pixi', 'Pixi sprites');
export const phaser = (plan: Plan): Promise<string> =>
  compareBoth(plan, 'phaser', 'Phaser sprites');
