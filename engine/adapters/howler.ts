import type { TweenAdapter } from '../extend/index.js';
import { getPrivate, looksLike } from './members.js';

/** The members of Howler's `Howl` that are used here. */
interface Howl {
  play: (this: Howl, spriteOrId?: string | number, isInternal?: boolean) => number;
  playing(id: number): boolean;
  pause(id: number): void;
  stop(id: number | undefined): void;
  rate(rate: number, id: number): void;
  state(): string;
  once(name: string, listener: () => void, id: number | undefined): void;
  off(name: string, listener: () => void, id: number | undefined): void;
  unload(): void;
}

/** Howler's record of one playback. All of its fields are private. */
type Playback = object;

const idOf = (playback: Playback): number => getPrivate(playback, '_id');
const rateOf = (howlOrPlayback: object): number => getPrivate(howlOrPlayback, '_rate');

/** The playbacks that have begun and not ended. If `id` is given, there is at most one. */
const playbacksOf = (howl: Howl, id?: number): Playback[] =>
  getPrivate<Playback[]>(howl, '_sounds').filter(
    (playback) => !getPrivate(playback, '_ended') && (id ?? idOf(playback)) === idOf(playback),
  );

/** Maps each playback that Knell has paused to its id, because Howler reuses the records. */
const pausedIds = new WeakMap<Playback, number>();
const isPausedByKnell = (playback: Playback): boolean => pausedIds.get(playback) === idOf(playback);

/**
 * If exactly one playback is paused, Howler's `play()` resumes it and starts no new one. One enemy
 * would then take over the playback of another that is paused, so this version names the sprite.
 */
function playWithoutResuming(
  this: Howl,
  spriteOrId?: string | number,
  isInternal?: boolean,
): number {
  if (playbacksOf(this).some(isPausedByKnell)) spriteOrId ??= '__default';
  return (Object.getPrototypeOf(this) as Howl).play.call(this, spriteOrId, isInternal);
}

/** Adapts a `Howl` with all of its playbacks, or one playback, which is written `{ howl, id }`. */
export function adaptHowler(value: { howl?: unknown; id?: unknown }): TweenAdapter | undefined {
  const id = value.howl && typeof value.id === 'number' ? value.id : undefined;
  const howl: object = id === undefined ? value : Object(value.howl);
  if (!looksLike<Howl>(howl, 'playing', 'rate', 'unload')) return undefined;
  const playbacks = (): Playback[] => playbacksOf(howl, id);
  /**
   * Howler queues a command that comes while it loads or starts a sound, and may run it out of
   * order. We send none then, and the next tick tries again.
   */
  const isReady = (): boolean => howl.state() === 'loaded' && !getPrivate(howl, '_playLock');
  const getSpeed = (): number => rateOf((id && playbacks()[0]) || howl);
  let hasFailed = false;
  let wasStopped: (() => boolean) | undefined;
  const isUnplayable = (): boolean => hasFailed || howl.state() === 'unloaded';
  return {
    name: 'Howl',
    stop: () => howl.stop(id),
    isDone: () => isUnplayable() || playbacks().length === 0,
    hasCompleted: () => !isUnplayable() && !wasStopped?.(),
    ...(!id && { isDestroyed: () => false }),
    isEndless: () => playbacks().some((playback) => getPrivate(playback, '_loop')),
    isPaused: () => !isReady() || !playbacks().some((playback) => howl.playing(idOf(playback))),
    setPaused(paused) {
      howl.play = playWithoutResuming;
      for (const playback of playbacks()) {
        if (paused && howl.playing(idOf(playback))) {
          pausedIds.set(playback, idOf(playback));
          howl.pause(idOf(playback));
        } else if (!paused && isPausedByKnell(playback)) {
          pausedIds.delete(playback);
          howl.play(idOf(playback));
        }
      }
    },
    getSpeed,
    setSpeed(speed) {
      if (!isReady()) return;
      // Each playback may have a rate of its own, which `rate` would replace if it had no id.
      const factor = speed / getSpeed();
      for (const playback of playbacks()) howl.rate(rateOf(playback) * factor, idOf(playback));
      if (!id) Reflect.set(howl, '_rate', speed);
    },
    /**
     * Howler calls its listeners in a later task, and a tick may come first. But it removes a
     * `once` listener at once, so a missing listener tells that the playback was stopped.
     */
    onComplete() {
      const onStop = (): void => {};
      const onError = (): void => void (hasFailed = true);
      howl.once('stop', onStop, id);
      howl.once('loaderror', onError, undefined);
      wasStopped = () =>
        !getPrivate<{ fn: unknown }[]>(howl, '_onstop').some(({ fn }) => fn === onStop);
      return () => {
        howl.off('stop', onStop, id);
        howl.off('loaderror', onError, undefined);
        hasFailed = false;
        wasStopped = undefined;
      };
    },
  };
}
