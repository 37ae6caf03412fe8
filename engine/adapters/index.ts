import type { TweenAdapter } from '../extend/index.js';
import { adaptGsap } from './gsap.js';
import { adaptPhaserTween } from './phaser.js';
import { adaptStoppable, type Stoppable } from './stoppable.js';
import { adaptWebAnimation } from './web-animation.js';

/** The adapters that `own` and `waitFor` try, in this order, after those of `defineTweens`. */
export const BUILT_IN_ADAPTERS: readonly ((value: object) => TweenAdapter | undefined)[] = [
  adaptPhaserTween,
  adaptGsap,
  adaptWebAnimation,
  adaptStoppable,
];

/** What `own` accepts: a `Stoppable`, a GSAP tween or timeline, or the DOM's `Animation`. */
export type Tween =
  | Stoppable
  | { kill(): unknown; totalProgress(): number }
  | { cancel(): void; readonly playState: string };
