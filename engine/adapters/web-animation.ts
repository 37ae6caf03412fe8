import type { TweenAdapter } from '../extend/index.js';
import { looksLike } from './members.js';

function pause(animation: Animation): void {
  const { currentTime } = animation;
  animation.pause();
  // A pause takes effect only in a later frame, unless `currentTime` is set. By that frame the
  // animation may have reached its end, and `play` would then restart the animation.
  animation.currentTime = currentTime;
}

/** After `reverse`, `playbackRate` keeps its old value until a later frame or a new `startTime`. */
function currentRateOf(animation: Animation): number {
  if (animation.pending && animation.playState === 'running') {
    const { currentTime } = animation;
    animation.startTime = animation.timeline!.currentTime;
    animation.currentTime = currentTime;
  }
  return animation.playbackRate;
}

function stop(animation: Animation): void {
  try {
    // Canceling removes the animated values, so we first copy them to the element's style.
    animation.commitStyles();
  } catch {
    // The element is not rendered, so there is nothing to keep.
  }
  animation.cancel();
}

export function adaptWebAnimation(animation: object): TweenAdapter | undefined {
  if (!looksLike<Animation>(animation, 'cancel') || typeof animation.playState !== 'string')
    return undefined;
  const hasCompleted = (): boolean => animation.playState === 'finished';
  return {
    name: 'Animation',
    stop: () => stop(animation),
    finish: () => animation.finish(),
    // A canceled animation is `idle`.
    isDone: () => hasCompleted() || animation.playState === 'idle',
    hasCompleted,
    isEndless: () => animation.effect?.getComputedTiming().endTime === Infinity,
    isPaused: () => animation.playState === 'paused',
    setPaused: (paused) => (paused ? pause(animation) : animation.play()),
    getSpeed: () => currentRateOf(animation),
    setSpeed: (speed) => void (animation.playbackRate = speed),
    onComplete(callback) {
      // The event is queued, so it may belong to an earlier run of an animation that plays again.
      const onFinish = (): void => void (hasCompleted() && callback());
      animation.addEventListener('finish', onFinish);
      return () => animation.removeEventListener('finish', onFinish);
    },
  };
}
