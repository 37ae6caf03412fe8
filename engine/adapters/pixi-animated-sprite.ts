import type { TweenAdapter } from '../extend/index.js';
import { callAfter, looksLike } from './members.js';

/** The members of Pixi's `AnimatedSprite` that are used here. */
interface AnimatedSprite {
  readonly destroyed: boolean;
  readonly playing: boolean;
  readonly loop: boolean;
  readonly textures: unknown;
  readonly currentFrame: number;
  readonly totalFrames: number;
  animationSpeed: number;
  autoUpdate: boolean;
  onComplete?: (() => void) | null;
  update(): void;
  gotoAndStop(frame: number): void;
  stop(): void;
}

/**
 * An `AnimatedSprite` has no pause apart from `stop`, which also searches the shared ticker's list.
 * So this adapter has no `setPaused`, and a pause sets the speed to 0.
 */
export function adaptAnimatedSprite(sprite: object): TweenAdapter | undefined {
  if (!looksLike<AnimatedSprite>(sprite, 'gotoAndStop', 'update') || !('animationSpeed' in sprite))
    return undefined;
  const lastFrame = (): number => (sprite.animationSpeed < 0 ? 0 : sprite.totalFrames - 1);
  return {
    name: 'AnimatedSprite',
    stop: () => sprite.stop(),
    finish() {
      sprite.gotoAndStop(lastFrame());
      sprite.onComplete?.();
    },
    isDone: () => !sprite.playing,
    hasCompleted: () => !sprite.loop && sprite.currentFrame === lastFrame(),
    isDestroyed: () => sprite.destroyed,
    isEndless: () => sprite.loop,
    getClip: () => sprite.textures,
    getSpeed: () => sprite.animationSpeed,
    setSpeed: (speed) => void (sprite.animationSpeed = speed),
    detach() {
      const { autoUpdate } = sprite;
      sprite.autoUpdate = false;
      return () => void (sprite.autoUpdate = autoUpdate);
    },
    onComplete: (callback) => callAfter(sprite, 'onComplete', callback),
  };
}
