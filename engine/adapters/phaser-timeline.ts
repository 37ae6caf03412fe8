import type { TweenAdapter } from '../extend/index.js';
import { addListener, type Emitter, getPrivate, looksLike } from './members.js';
import {
  isPhaserTweenDone,
  type PhaserTween,
  scalePhaserTween,
  stopPhaserTween,
} from './phaser-tween.js';

/** The members of Phaser's `Timeline` that are used here. */
interface PhaserTimeline extends Emitter {
  /** It is `null` once the timeline is destroyed. */
  readonly systems: { readonly events: Emitter } | null;
  readonly events: readonly { readonly complete: boolean; readonly tweenInstance?: PhaserTween }[];
  readonly paused: boolean;
  readonly complete: boolean;
  readonly loop: number;
  preUpdate(time: number, deltaMs: number): void;
  getProgress(): number;
  pause(): void;
  resume(): void;
  stop(): void;
}

/**
 * The tweens that the timeline has started and that are not done. Phaser 4 also lists those of
 * `once` events, which are no longer in `events`.
 */
const tweensOf = (timeline: PhaserTimeline): PhaserTween[] =>
  [
    timeline.events.flatMap((event) => event.tweenInstance ?? []),
    getPrivate<PhaserTween[] | undefined>(timeline, '_tweens') ?? [],
  ]
    .flat()
    .filter((tween) => !isPhaserTweenDone(tween));

/**
 * A timeline's `timeScale` does not reach its tweens, and it may start one in any frame. So a
 * listener corrects its time and scales its tweens before each update. Returns a function that
 * removes the listener.
 */
function scaleEachFrame(timeline: PhaserTimeline, speed: number): () => void {
  const remove = addListener(timeline.systems!.events, 'preupdate', (time = 0, deltaMs = 0) => {
    if (!timeline.systems) remove();
    timeline.preUpdate(time, deltaMs * (speed - 1));
    for (const tween of tweensOf(timeline)) scalePhaserTween(tween, speed);
  });
  return remove;
}

export function adaptPhaserTimeline(timeline: object): TweenAdapter | undefined {
  if (!looksLike<PhaserTimeline>(timeline, 'preUpdate', 'getProgress', 'on')) return undefined;
  let speed = 1;
  let stopScaling: (() => void) | undefined;
  return {
    name: 'Phaser Timeline',
    stop() {
      timeline.stop();
      stopAll(tweensOf(timeline));
    },
    // A timeline can complete while its tweens still play.
    isDone: () => !timeline.systems || (timeline.complete && tweensOf(timeline).length === 0),
    isAtEnd: () => timeline.complete,
    hasCompleted: () => !!timeline.systems && timeline.events.every((event) => event.complete),
    isDestroyed: () => !timeline.systems,
    isEndless: () => timeline.loop === -1,
    isPaused: () => timeline.paused,
    setPaused(paused) {
      if (paused) timeline.pause();
      else timeline.resume();
      for (const tween of tweensOf(timeline)) tween.paused = paused;
    },
    getSpeed: () => speed,
    setSpeed(value) {
      speed = value;
      stopScaling?.();
      stopScaling = speed === 1 ? undefined : scaleEachFrame(timeline, speed);
      for (const tween of tweensOf(timeline)) scalePhaserTween(tween, speed);
    },
    onComplete: (callback) => addListener(timeline, 'complete', callback),
  };
}

/** Stops every tween, even if the `onStop` of one throws. */
function stopAll(tweens: PhaserTween[]): void {
  const errors: unknown[] = [];
  for (const tween of tweens) {
    try {
      stopPhaserTween(tween);
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}
