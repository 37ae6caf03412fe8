/** The sprite workload, for any engine. docs/performance.md describes it. */
import type { SpriteWorld } from '../contestants/sprite-contestant.js';
import { taskScheduler } from './measure.js';
import { expectCalls, randomBelow } from './workloads.js';

export interface SpriteJob {
  /** A whole frame, or only its spawning and destroying. */
  readonly part: 'frame' | 'churn';
  readonly crowd: number;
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

  const nextTask = taskScheduler();
  /** Each frame is a task of its own, because a `WeakRef` holds its target until the task ends. */
  async function meanMs(): Promise<number> {
    let [totalMs, frames] = [0, 0];
    for (; totalMs < timeMs; frames++) {
      await nextTask();
      const start = performance.now();
      if (part === 'frame') expectCalls(crowd + crowd / 5, frame);
      else expectCalls(0, churn);
      totalMs += performance.now() - start;
    }
    return totalMs / frames;
  }

  await meanMs();
  const ms = await meanMs();
  expectCalls(crowd, () => world.tick());
  return ms;
}
