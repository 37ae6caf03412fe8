import type { TweenAdapter } from '../extend/index.js';
import { addListener, type Emitter, looksLike } from './members.js';

/** The members of Phaser's sounds that are used here. */
interface PhaserSound extends Emitter {
  readonly isPlaying: boolean;
  readonly isPaused: boolean;
  readonly pendingRemove: boolean;
  readonly currentMarker: unknown;
  readonly currentConfig: { rate: number; readonly loop: boolean };
  calculateRate: (this: PhaserSound) => void;
  addMarker(): boolean;
  pause(): void;
  resume(): void;
  stop(): void;
}

/**
 * Each marker has its own `rate`, which `play` applies. So this function leaves those rates to the
 * user, and multiplies the current one whenever Phaser reads it.
 */
function scale(sound: PhaserSound, speed: number): void {
  const { calculateRate } = Object.getPrototypeOf(sound) as PhaserSound;
  sound.calculateRate = () => {
    const config = sound.currentConfig;
    const { rate } = config;
    config.rate *= speed;
    calculateRate.call(sound);
    config.rate = rate;
  };
  sound.calculateRate();
}

export function adaptPhaserSound(sound: object): TweenAdapter | undefined {
  if (!looksLike<PhaserSound>(sound, 'addMarker', 'calculateRate')) return undefined;
  let speed = 1;
  return {
    name: 'Phaser sound',
    stop: () => sound.stop(),
    isDone: () => !sound.isPlaying && !sound.isPaused,
    isDestroyed: () => sound.pendingRemove,
    isEndless: () => sound.currentConfig.loop,
    getClip: () => sound.currentMarker,
    isPaused: () => sound.isPaused,
    setPaused: (paused) => (paused ? sound.pause() : sound.resume()),
    getSpeed: () => speed,
    setSpeed: (value) => scale(sound, (speed = value)),
    onComplete: (callback) => addListener(sound, 'complete', callback),
  };
}
