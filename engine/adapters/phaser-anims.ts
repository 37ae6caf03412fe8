import type { TweenAdapter } from '../extend/index.js';
import { callAfter, getPrivate, looksLike } from './members.js';

/** The members of a Phaser sprite's `anims` that are used here. */
interface PhaserAnims {
  /** The sprite, or `null` once it is destroyed. */
  readonly parent: object | null;
  readonly currentAnim: { readonly frames: readonly object[] } | null;
  readonly isPlaying: boolean;
  readonly isPaused: boolean;
  readonly inReverse: boolean;
  readonly yoyo: boolean;
  readonly repeat: number;
  timeScale: number;
  handleComplete: () => void;
  setCurrentFrame(frame: object | undefined): void;
  chain(): void;
  pause(): void;
  resume(): void;
  stop(): void;
  complete(): void;
}

export function adaptPhaserAnims(anims: object): TweenAdapter | undefined {
  if (!looksLike<PhaserAnims>(anims, 'handleComplete', 'chain')) return undefined;
  /** Phaser's `stop` and `complete` play the next chained animation, and leave a pause in place. */
  const prepareToEnd = (): void => {
    anims.chain();
    anims.resume();
  };
  return {
    name: 'Phaser animation',
    allowsZeroSpeed: true,
    stop() {
      prepareToEnd();
      if (anims.isPlaying) anims.stop();
    },
    finish() {
      prepareToEnd();
      anims.setCurrentFrame(anims.currentAnim!.frames.at(anims.inReverse === anims.yoyo ? -1 : 0));
      anims.complete();
    },
    isDone: () =>
      !anims.parent || !(anims.isPaused ? getPrivate(anims, '_wasPlaying') : anims.isPlaying),
    isDestroyed: () => !anims.parent,
    isEndless: () => anims.repeat === -1,
    getClip: () => anims.currentAnim,
    isPaused: () => anims.isPaused,
    setPaused: (paused) => (paused ? anims.pause() : anims.resume()),
    getSpeed: () => anims.timeScale,
    setSpeed: (speed) => void (anims.timeScale = speed),
    onComplete: (callback) => callAfter(anims, 'handleComplete', callback),
  };
}
