/** The sprite workload, for any engine. docs/performance.md describes it. */
import type { SpriteWorld } from '../contestants/sprite-contestant.js';
import { meanFrameMs } from './measure.js';
import { expectCalls, randomBelow } from './workloads.js';

export interface SpriteJob {
  /** A whole frame, or only its spawning and destroying. */
  readonly part: 'frame' | 'churn';
  readonly crowd: number;
  /** Whether the sprites are on the engine's display list, which takes time to keep. */
  readonly isOnStage: boolean;
  /** How long to measure, after a warm-up of the same length. */
  readonly timeMs: number;
}

/** Returns the mean time of a frame in milliseconds. Throws if a frame makes the wrong calls. */
export async function timeFrames(world: SpriteWorld, job: SpriteJob): Promise<number> {
  const { crowd, part, timeMs } = job;
  const sprites = Array.from({ length: crowd }, () => world.spawn());
  const pick = randomBelow(crowd);
  let kind = 0;

  function churn(): void {
    for (let i = 0; i < crowd / 100; i++) {
      const index = pick();
      sprites[index]!.destroy();
      sprites[index] = world.spawn();
    }
  }

  function frame(): void {
    churn();
    world.tick();
    for (let i = 0; i < crowd / 10; i++) {
      world.hit(sprites[pick()]!);
      world.notify(kind++ & 15, i);
    }
  }

  const [calls, step] = part === 'frame' ? [crowd + crowd / 5, frame] : [0, churn];
  const ms = await meanFrameMs(() => expectCalls(calls, step), timeMs);
  expectCalls(crowd, () => world.tick());
  return ms;
}
