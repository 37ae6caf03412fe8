import type { TweenAdapter } from '../extend/index.js';
import { adaptAnime } from './anime.js';
import { adaptGsap } from './gsap.js';
import { adaptHowler } from './howler.js';
import { adaptMediaElement } from './media-element.js';
import { adaptMotion } from './motion.js';
import { adaptPhaserAnims } from './phaser-anims.js';
import { adaptPhaserSound } from './phaser-sound.js';
import { adaptPhaserTimeline } from './phaser-timeline.js';
import { adaptPhaserTimer } from './phaser-timer.js';
import { adaptPhaserTween } from './phaser-tween.js';
import { adaptAnimatedSprite } from './pixi-animated-sprite.js';
import { adaptPixiSound } from './pixi-sound.js';
import { adaptStoppable } from './stoppable.js';
import { adaptThreeAction } from './three-action.js';
import { adaptThreeAudio } from './three-audio.js';
import { adaptTweenJs } from './tween-js.js';
import { adaptWebAnimation } from './web-animation.js';

export type { Tween, WaitableTween } from './types.js';

/** The adapters that `own` and `waitFor` try, in this order, after those of `defineTweens`. */
export const BUILT_IN_ADAPTERS: readonly ((value: object) => TweenAdapter | undefined)[] = [
  adaptPhaserTween,
  adaptGsap,
  adaptTweenJs,
  adaptAnime,
  adaptMotion,
  adaptWebAnimation,
  adaptPhaserTimeline,
  adaptPhaserTimer,
  adaptPhaserAnims,
  adaptAnimatedSprite,
  adaptThreeAction,
  adaptPhaserSound,
  adaptPixiSound,
  adaptThreeAudio,
  adaptHowler,
  adaptMediaElement,
  adaptStoppable,
];
