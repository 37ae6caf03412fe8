import type { Stoppable } from './stoppable.js';

/** An object that has a method of each name. */
type WithMethods<Name extends string> = Record<Name, (...args: never[]) => unknown>;

/** A sound of Howler. */
type Howl = WithMethods<'playing' | 'unload'>;

/** What can be waited for. Each library's object is described by a few of its members. */
export type WaitableTween =
  | (Stoppable & { isDone(): boolean })
  // Phaser: a tween or a chain, a timeline, a timer, a sound, and a sprite's `anims`.
  | WithMethods<'isPendingRemove'>
  | WithMethods<'preUpdate' | 'getProgress'>
  | WithMethods<'getOverallRemaining'>
  | WithMethods<'addMarker'>
  | WithMethods<'getFrameName' | 'chain'>
  // Pixi: an `AnimatedSprite`, and an instance of `@pixi/sound`.
  | { animationSpeed: number; gotoAndStop(frame: number): void }
  | WithMethods<'refreshPaused' | 'once'>
  // three.js: an action, and an `Audio`.
  | WithMethods<'getMixer'>
  | WithMethods<'setPlaybackRate' | 'getOutput'>
  // GSAP, tween.js, anime.js and Motion.
  | WithMethods<'kill' | 'totalProgress'>
  | WithMethods<'stopChainedTweens'>
  | WithMethods<'alternate' | 'cancel'>
  | WithMethods<'attachTimeline' | 'complete'>
  // Howler: every playback of a sound, or one.
  | Howl
  | { readonly howl: Howl; readonly id: number }
  // The DOM: an `Animation`, and a media element.
  | { cancel(): void; readonly playState: string }
  | WithMethods<'canPlayType'>;

/** What `own` accepts. */
export type Tween = Stoppable | WaitableTween;
