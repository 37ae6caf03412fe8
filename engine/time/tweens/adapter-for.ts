import { isFunction, isObject } from '../../core/internal/checks.js';
import type { Stoppable } from '../types.js';
import type { TweenAdapter } from './adapter.js';
import { GsapAdapter, isGsapTween } from './gsap.js';
import { isPhaserTween, PhaserAdapter } from './phaser.js';
import { StoppableAdapter } from './stoppable.js';
import { isWebAnimation, WebAnimationAdapter } from './web-animation.js';

/**
 * Returns an adapter for a tween, or `undefined` for any other value. A tween is recognized by its
 * members, so that Knell imports no tween library.
 */
export function adapterFor(tween: unknown): TweenAdapter | undefined {
  if (!isObject(tween)) return undefined;
  if (isPhaserTween(tween)) return new PhaserAdapter(tween);
  if (isGsapTween(tween)) return new GsapAdapter(tween);
  if (isWebAnimation(tween)) return new WebAnimationAdapter(tween);
  return isFunction((tween as Stoppable).stop)
    ? new StoppableAdapter(tween as Stoppable)
    : undefined;
}
