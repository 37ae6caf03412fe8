/** Compiled against the built package by each supported TypeScript. */
import { sound } from '@pixi/sound';
import { Tween } from '@tweenjs/tween.js';
import { animate as animateWithAnime, createTimeline, createTimer, waapi } from 'animejs';
import { gsap } from 'gsap';
import { Howl } from 'howler';
import { EventBus } from 'knell';
import { own, type Wait, wait, waitFor } from 'knell/time';
import { animate as animateWithMotion } from 'motion';
import type Phaser from 'phaser';
import type { AnimatedSprite } from 'pixi.js';
import type { AnimationAction, Audio as ThreeAudio, PositionalAudio } from 'three';

type Same<A, B> = [A, B] extends [B, A] ? true : false;
const same = <A, B>(_: Same<A, B>) => {};

declare const scene: Phaser.Scene;
declare const animatedSprite: AnimatedSprite;
declare const action: AnimationAction;
declare const audio: ThreeAudio;
declare const positionalAudio: PositionalAudio;

const bag = new EventBus().bag();
const howl = new Howl({ src: 'growl.mp3' });

const things = [
  own(bag, scene.tweens.add({ targets: {} }), { onEnd: 'finish' }),
  own(bag, scene.tweens.chain({ tweens: [] }), { onEnd: 'stop' }),
  own(bag, scene.add.timeline([])),
  own(bag, scene.time.addEvent({ delay: 1 })),
  own(bag, scene.sound.add('music')),
  own(bag, scene.add.sprite(0, 0, 'slime').anims),
  own(bag, animatedSprite),
  own(bag, await sound.play('music')),
  own(bag, action),
  own(bag, audio),
  own(bag, positionalAudio),
  own(bag, gsap.to({}, {})),
  own(bag, gsap.timeline()),
  own(bag, new Tween({ x: 0 })),
  own(bag, animateWithAnime({ x: 0 }, { x: 1 })),
  own(bag, createTimeline()),
  own(bag, createTimer()),
  own(bag, waapi.animate('div', { opacity: 0 })),
  own(bag, animateWithMotion({ x: 0 }, { x: 1 })),
  own(bag, howl),
  own(bag, { howl, id: howl.play() }),
  own(bag, document.body.animate([])),
  own(bag, new Audio()),
  own(bag, document.createElement('video')),
] as const;
same<(typeof things)[6], AnimatedSprite>(true);

export function* waitForEach(): Wait {
  for (const thing of things) {
    const completed = yield* waitFor(thing);
    same<typeof completed, boolean>(true);
  }
  // These two are thenables as well.
  const anime = yield* waitFor(things[14]);
  same<typeof anime, boolean>(true);
  const motion = yield* waitFor(things[18]);
  same<typeof motion, boolean>(true);
}

export async function awaitEach(): Promise<void> {
  for (const thing of things) {
    const completed = await wait(bag, thing);
    same<typeof completed, boolean>(true);
  }
}

// @ts-expect-error: an unknown way to end
own(bag, howl, { onEnd: 'complete' });
// @ts-expect-error: the id of a playback goes in an object
own(bag, howl, howl.play());
// @ts-expect-error: a sound that may not have loaded gives a promise
own(bag, sound.play('music'));
// @ts-expect-error: a whole sound of Pixi can be owned, but only an instance can be waited for
waitFor(own(bag, sound.find('music')));
