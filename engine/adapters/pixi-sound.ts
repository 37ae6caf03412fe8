import type { TweenAdapter } from '../extend/index.js';
import { addListener, type Emitter, getPrivate, looksLike } from './members.js';

/** The members of an instance of `@pixi/sound` that are used here. */
interface SoundInstance extends Emitter {
  paused: boolean;
  muted: boolean;
  speed: number;
  filters: unknown;
  readonly loop: boolean;
  refreshPaused(): void;
  emit(name: string): void;
  stop(): void;
}

export function adaptPixiSound(instance: object): TweenAdapter | undefined {
  if (!looksLike<SoundInstance>(instance, 'refreshPaused', 'emit')) return undefined;
  const media = (): { parent: { loop: boolean } } | null => getPrivate(instance, '_media');
  // An instance that has ended goes to a pool, and may at once play another sound. It gets a new
  // table of listeners on the way, which tells the two playbacks apart.
  const listeners = getPrivate(instance, '_events');
  const hasEnded = (): boolean => !media() || getPrivate(instance, '_events') !== listeners;
  return {
    name: 'Pixi sound',
    stop() {
      instance.stop();
      // A paused instance ignores `stop`. This event makes its sound release it.
      if (!hasEnded()) instance.emit('stop');
    },
    isDone: hasEnded,
    isDestroyed: hasEnded,
    isEndless: () => instance.loop || media()!.parent.loop,
    isPaused: () => instance.paused,
    setPaused(paused) {
      // An instance forgets these two when it resumes.
      const { muted } = instance;
      const filters = getPrivate(instance, '_filters');
      instance.paused = paused;
      instance.muted = muted;
      if (filters && !paused) instance.filters = filters;
    },
    getSpeed: () => instance.speed,
    setSpeed: (speed) => void (instance.speed = speed),
    onComplete: (callback) => addListener(instance, 'end', callback),
  };
}
