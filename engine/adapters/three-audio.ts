import type { TweenAdapter } from '../extend/index.js';
import { getPrivate, looksLike } from './members.js';

/** The members of three.js's `Audio` and `PositionalAudio` that are used here. */
interface ThreeAudio {
  readonly hasPlaybackControl: boolean;
  readonly isPlaying: boolean;
  readonly loop: boolean;
  readonly playbackRate: number;
  readonly context: { readonly currentTime: number };
  readonly source: { readonly onended: unknown } | null;
  setPlaybackRate(rate: number): void;
  getOutput(): unknown;
  play(): void;
  pause(): void;
  stop(): void;
}

/** The seconds that the audio had played when it last started. It is 0 unless it was paused. */
const progressOf = (audio: ThreeAudio): number => getPrivate(audio, '_progress');

/**
 * three.js finds the position of a pause by applying the latest rate to all the time since `play`.
 * So before the rate changes, we add the time that has been played at the old rate.
 */
function countPlayedTime(audio: ThreeAudio): void {
  const seconds = audio.context.currentTime - getPrivate<number>(audio, '_startedAt');
  if (!audio.isPlaying || seconds <= 0) return;
  Reflect.set(audio, '_progress', progressOf(audio) + seconds * audio.playbackRate);
  Reflect.set(audio, '_startedAt', audio.context.currentTime);
}

export function adaptThreeAudio(audio: object): TweenAdapter | undefined {
  // An audio whose source is a media element or a stream has no playback control.
  if (!looksLike<ThreeAudio>(audio, 'setPlaybackRate', 'getOutput') || !audio.hasPlaybackControl)
    return undefined;
  return {
    name: 'three.js Audio',
    stop: () => audio.stop(),
    isDone: () => !audio.isPlaying && progressOf(audio) === 0,
    // `stop` removes this callback, and the end of the sound does not.
    hasCompleted: () => !!audio.source?.onended,
    isDestroyed: () => false,
    isEndless: () => audio.loop,
    isPaused: () => !audio.isPlaying,
    setPaused(paused) {
      if (paused) {
        audio.pause();
        // An audio that is paused at its very start would look as if it had been stopped.
        Reflect.set(audio, '_progress', progressOf(audio) || Number.MIN_VALUE);
      } else if (!audio.isPlaying) audio.play();
    },
    getSpeed: () => audio.playbackRate,
    setSpeed(speed) {
      countPlayedTime(audio);
      audio.setPlaybackRate(speed);
    },
  };
}
