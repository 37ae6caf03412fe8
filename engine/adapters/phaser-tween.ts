import type { TweenAdapter } from '../extend/index.js';
import { callAfter, looksLike } from './members.js';

/** The members of a tween or a chain of Phaser 3.60 or later that are used here. */
export interface PhaserTween {
  paused: boolean;
  readonly loop: number;
  /** Only a tween has the next three. */
  readonly isInfinite?: boolean;
  readonly isSeeking?: boolean;
  readonly totalProgress?: number;
  /** Only a chain has this. */
  readonly currentIndex?: number;
  /** The tweens of a chain. It is `null` once Phaser has destroyed the tween. */
  readonly data: readonly { readonly isInfinite?: boolean }[] | null;
  readonly totalData: number;
  pause(): void;
  resume(): void;
  stop(): void;
  complete(): void;
  setPendingRemoveState(): void;
  isPendingRemove(): boolean;
  isRemoved(): boolean;
  isFinished(): boolean;
  isDestroyed(): boolean;
  update: (this: PhaserTween, deltaMs: number) => boolean;
  nextState: (this: PhaserTween) => boolean;
  onCompleteHandler: () => void;
}

/** `finish` makes one long update for each delay, repeat and loop, up to this many. */
const MAX_FINISH_UPDATES = 10_000;
const LONG_UPDATE_MS = 1e9;

const prototypeOf = (tween: PhaserTween): PhaserTween => Object.getPrototypeOf(tween);

/**
 * Reads the tween's state, because `killTweensOf`, `remove` and a scene's shutdown change that
 * state without emitting an event.
 */
export const isPhaserTweenDone = (tween: PhaserTween): boolean =>
  tween.isPendingRemove() || tween.isRemoved() || tween.isFinished() || tween.isDestroyed();

/**
 * The `timeScale` of a chain does not apply to the chain's own delays, so this function scales the
 * time that is passed to each `update` instead. Phaser's `seek` also calls `update`.
 */
export function scalePhaserTween(tween: PhaserTween, speed: number): void {
  const { update } = prototypeOf(tween);
  function scaledUpdate(deltaMs: number): boolean {
    if (tween.isSeeking) return update.call(tween, deltaMs);
    // Phaser removes a tween that is done only if `update` says so.
    return (speed > 0 || isPhaserTweenDone(tween)) && update.call(tween, deltaMs * speed);
  }
  tween.update = speed === 1 ? update : scaledUpdate;
}

/**
 * If a tween ends during one of its own callbacks, Phaser finishes the update. It then calls
 * `nextState`, which would complete the tween or start its next loop.
 */
function nextStateUnlessDone(this: PhaserTween): boolean {
  return isPhaserTweenDone(this) || prototypeOf(this).nextState.call(this);
}

export function stopPhaserTween(tween: PhaserTween): void {
  tween.nextState = nextStateUnlessDone;
  try {
    tween.stop();
  } catch (error) {
    // Phaser calls the user's `onStop` before it changes the state.
    tween.setPendingRemoveState();
    throw error;
  }
}

/** Phaser's `complete` leaves the targets where they are, so we first play the tween to its end. */
function finish(tween: PhaserTween): void {
  tween.nextState = nextStateUnlessDone;
  tween.paused = false;
  for (let updates = 0; !isPhaserTweenDone(tween); updates++) {
    if (updates < MAX_FINISH_UPDATES) prototypeOf(tween).update.call(tween, LONG_UPDATE_MS);
    else return tween.complete();
  }
}

export function adaptPhaserTween(tween: object): TweenAdapter | undefined {
  if (!looksLike<PhaserTween>(tween, 'isPendingRemove', 'onCompleteHandler')) return undefined;
  let speed = 1;
  let isCompletionPending = false;
  return {
    name: 'Phaser tween',
    allowsZeroSpeed: true,
    stop: () => stopPhaserTween(tween),
    finish: () => finish(tween),
    isDone: () => isPhaserTweenDone(tween),
    // The progress of a delayed tween reaches 1 a frame early, so the hook decides if there is one.
    hasCompleted: () =>
      !isCompletionPending && (tween.totalProgress === 1 || tween.currentIndex === tween.totalData),
    isEndless: () =>
      tween.loop === -1 || [tween, ...(tween.data ?? [])].some((part) => part.isInfinite),
    isPaused: () => tween.paused,
    setPaused: (paused) => (paused ? tween.pause() : tween.resume()),
    getSpeed: () => speed,
    setSpeed: (value) => scalePhaserTween(tween, (speed = value)),
    onComplete(callback) {
      isCompletionPending = true;
      // A listener of the `complete` event would run before the user's `onComplete`.
      const unhook = callAfter(tween, 'onCompleteHandler', callback, () => {
        isCompletionPending = false;
        return true;
      });
      return () => {
        isCompletionPending = false;
        unhook();
      };
    },
  };
}
