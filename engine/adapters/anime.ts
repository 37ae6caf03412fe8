import type { TweenAdapter } from '../extend/index.js';
import { callAfter, looksLike, replaceForThisFrame } from './members.js';

/** The members of an animation, a timeline or a timer of anime.js 4 or later that are used here. */
interface AnimeAnimation {
  readonly paused: boolean;
  readonly completed: boolean;
  readonly duration: number;
  speed: number;
  onComplete: () => void;
  /** What `waapi.animate` returns has `animations`, and everything else has the other two. */
  readonly animations?: readonly unknown[];
  readonly cancelled?: boolean;
  resetTime?(): void;
  alternate(): void;
  pause(): void;
  resume(): void;
  cancel(): void;
  complete(): void;
}

/** The duration that anime.js gives to an endless loop, in its larger unit of time. */
const ENDLESS_DURATION = 1e9;

export function adaptAnime(animation: object): TweenAdapter | undefined {
  if (!looksLike<AnimeAnimation>(animation, 'alternate', 'cancel', 'complete')) return undefined;
  return {
    name: 'anime.js animation',
    stop() {
      replaceForThisFrame(animation, 'onComplete', () => {});
      animation.cancel();
    },
    finish: () => animation.complete(),
    isDone: () => animation.completed || (animation.cancelled ?? !animation.animations!.length),
    hasCompleted: () => animation.completed,
    isEndless: () => animation.duration >= ENDLESS_DURATION,
    isPaused: () => animation.paused,
    setPaused(paused) {
      if (paused) return animation.pause();
      animation.resume();
      // `resume` moves the animation 12 ms ahead.
      animation.resetTime?.();
    },
    getSpeed: () => animation.speed,
    setSpeed: (speed) => void (animation.speed = speed),
    onComplete: (callback) => callAfter(animation, 'onComplete', callback),
  };
}
