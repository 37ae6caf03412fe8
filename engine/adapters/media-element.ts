import type { TweenAdapter } from '../extend/index.js';
import { looksLike } from './members.js';

/** Chromium throws for a rate that is more than this many times faster or slower than normal. */
const MAX_RATE = 16;

/** `play` rejects if the element is paused again before it has started, which is no fault. */
function ignoreAbort(error: Error): void {
  if (error.name !== 'AbortError') throw error;
}

export function adaptMediaElement(media: object): TweenAdapter | undefined {
  if (!looksLike<HTMLMediaElement>(media, 'canPlayType', 'pause')) return undefined;
  return {
    name: 'Media element',
    stop: () => media.pause(),
    isDone: () => media.ended || !!media.error,
    hasCompleted: () => media.ended,
    isDestroyed: () => false,
    isEndless: () => media.loop || media.duration === Infinity,
    getClip: () => media.src,
    isPaused: () => media.paused,
    setPaused: (paused) => (paused ? media.pause() : void media.play().catch(ignoreAbort)),
    getSpeed: () => media.playbackRate,
    setSpeed: (speed) =>
      void (media.playbackRate = speed && Math.min(Math.max(speed, 1 / MAX_RATE), MAX_RATE)),
    onComplete(callback) {
      media.addEventListener('ended', callback);
      return () => media.removeEventListener('ended', callback);
    },
  };
}
