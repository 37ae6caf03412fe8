import type { TweenAdapter } from '../extend/index.js';
import { callAfter, looksLike } from './members.js';

/** The members of Phaser's `TimerEvent` that are used here. */
interface PhaserTimer {
  paused: boolean;
  timeScale: number;
  callback: ((...args: unknown[]) => void) | undefined;
  /** It is `undefined` only once the clock has destroyed the timer. */
  readonly callbackScope: unknown;
  readonly args: unknown[];
  readonly loop: boolean;
  readonly repeat: number;
  readonly repeatCount: number;
  readonly hasDispatched: boolean;
  getOverallRemaining(): number;
  remove(): void;
}

export function adaptPhaserTimer(timer: object): TweenAdapter | undefined {
  if (!looksLike<PhaserTimer>(timer, 'getOverallRemaining', 'remove')) return undefined;
  const stop = (): void => {
    timer.remove();
    // The clock would keep a paused timer for ever.
    timer.paused = false;
  };
  return {
    name: 'Phaser TimerEvent',
    stop,
    finish() {
      stop();
      timer.callback?.apply(timer.callbackScope, timer.args);
    },
    // A timer with no callback is never dispatched.
    isDone: () =>
      timer.callbackScope === undefined ||
      (timer.getOverallRemaining() <= 0 && (timer.hasDispatched || !timer.callback)),
    isEndless: () => timer.loop || timer.repeat === -1,
    isPaused: () => timer.paused,
    setPaused: (paused) => void (timer.paused = paused),
    getSpeed: () => timer.timeScale,
    setSpeed: (speed) => void (timer.timeScale = speed),
    onComplete: (callback) => callAfter(timer, 'callback', callback, () => timer.repeatCount === 0),
  };
}
