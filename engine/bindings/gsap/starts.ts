/** Finds out when a GSAP animation begins to play, and when a timeline gets another child. */

import { patch } from '../patch.js';
import { callAll } from '../share.js';
import type { Playback } from './playback.js';
import type { Gsap, GsapAnimation, GsapTimeline } from './types.js';

export interface StartListener {
  /** Called for a child of the global timeline that is new, or is played again. */
  onStart(animation: GsapAnimation): void;
  /** Called when `child` has been added, at any depth, to a child of the global timeline. */
  onFill(timeline: GsapAnimation, child: GsapAnimation): void;
}

/** Throws a `TypeError` if GSAP lacks a private field that this folder relies on. */
export function assertPrivateFields({ core }: Gsap): void {
  const marker = {};
  const timeline = Object.create(core.Timeline.prototype) as GsapTimeline;
  Reflect.defineProperty(timeline, '_recent', { value: marker });
  const hasFields = ['_targets', '_lazy', '_startAt', '_op', 'resetTo'].every(
    (name) => name in core.Tween.prototype,
  );
  if (hasFields && timeline.recent() === marker) return;
  throw new TypeError(
    'Knell cannot follow the tweens of this version of GSAP. Use GSAP 3.10 or a later 3.x, or ' +
      'leave out the gsap option and pass each tween to own.',
  );
}

/** Returns the function that stops watching. */
export function watchStarts(gsap: Gsap, playback: Playback, listener: StartListener): () => void {
  const { Animation, Timeline, Tween } = gsap.core;

  // These calls can begin an animation that is on the global timeline already. That matters only
  // for one that stands still, since an animation that begins during a pause plays.
  const replays = ['play', 'restart', 'reverse'].map((name) =>
    patch(Animation.prototype, name, (original) => {
      return function (...args) {
        const wasReversed = this.reversed();
        const result = original.apply(this, args);
        const hasBegun = this.totalTime() === 0 || this.reversed() !== wasReversed;
        if (hasBegun && playback.isSlowed(this)) listener.onStart(this);
        return result;
      };
    }),
  );

  // `quickTo` calls this method, which rejoins the global timeline without setting `_recent`.
  const reset = patch(Tween.prototype, 'resetTo', (original) => {
    return function (...args) {
      if (!this.parent || playback.isSlowed(this)) listener.onStart(this);
      return original.apply(this, args);
    };
  });

  const fills = ['add', 'from', 'fromTo', 'set', 'to'].map((name) =>
    patch(Timeline.prototype, name, (original) => {
      return function (...args) {
        const result = original.apply(this, args);
        const top = topOf(this, playback);
        const child = this.recent();
        if (top && child) listener.onFill(top, child);
        return result;
      };
    }),
  );

  return callAll([watchRoot(playback, listener), ...replays, reset, ...fills]);
}

/** Returns the child of the global timeline that an animation is in, if there is one. */
function topOf(animation: GsapAnimation, playback: Playback): GsapAnimation | undefined {
  if (playback.isOnRoot(animation)) return animation;
  return animation.parent ? topOf(animation.parent, playback) : undefined;
}

/**
 * GSAP has no event for a new animation, and it creates them in many ways. Each way ends by storing
 * the animation in the global timeline's `_recent`, so that field gets a setter.
 */
function watchRoot(playback: Playback, listener: StartListener): () => void {
  const { root } = playback;
  const before = Object.getOwnPropertyDescriptor(root, '_recent');
  let recent = root.recent();
  let isWatching = true;
  function set(animation: GsapAnimation | null): void {
    // GSAP also sets the field when it has removed the animation that the field held.
    const isRemoval = recent && !playback.isOnRoot(recent);
    recent = animation;
    before?.set?.call(root, animation);
    if (isWatching && animation && !isRemoval && !playback.isReattaching)
      listener.onStart(animation);
  }
  Object.defineProperty(root, '_recent', { configurable: true, get: () => recent, set });
  restoreFastFields(root);
  return () => {
    isWatching = false;
    // Other code that has put its own setter over this one still calls this one.
    if (Object.getOwnPropertyDescriptor(root, '_recent')!.set !== set) return;
    const field = { value: recent, writable: true, enumerable: true };
    Object.defineProperty(root, '_recent', before?.set ? before : field);
    restoreFastFields(root);
  };
}

/**
 * Redefining a field makes V8 store the object as a dictionary, and GSAP reads the global timeline's
 * fields for each tween on each frame. V8 undoes this once the object is used as a prototype.
 */
function restoreFastFields(object: object): void {
  function Instance(): void {}
  Instance.prototype = object;
  for (const name in Reflect.construct(Instance, [])) void name;
}
