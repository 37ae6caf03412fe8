/** The kinds that need nothing from a browser. */
import { FRAME_MS, runFrame } from './virtual-clock.js';
import * as tweenJs from '@tweenjs/tween.js';
import { animate as animateWithAnime, createTimeline } from 'animejs';
import { gsap } from 'gsap';
import { animate as animateWithMotion } from 'motion';
import { AnimatedSprite, Texture } from 'pixi.js';
import { AnimationClip, AnimationMixer, LoopOnce, NumberKeyframeTrack, Object3D } from 'three';
import * as threeTweenJs from 'three/examples/jsm/libs/tween.module.js';
import { advanceGsap } from '../gsap-clock.js';
import type { Kind, Library } from './suite.js';

/** Runs frames of the virtual clock, and lets promises settle after each. */
export async function runFrames(ms: number, onFrame = () => {}): Promise<void> {
  for (let time = 0; time < ms; time += FRAME_MS) {
    runFrame();
    onFrame();
    for (let microtasks = 0; microtasks < 8; microtasks++) await Promise.resolve();
  }
}

const tweenKind = (
  name: string,
  row: string,
  setUp: () => Library,
  lacks: Kind['lacks'] = ['destroy'],
): Kind => ({ name, row, canFinish: true, staysOwned: false, lacks, setUp });

const gsapKind = (name: string, create: (target: object, vars: object) => gsap.core.Animation) =>
  tweenKind(name, 'GSAP', () => ({
    advance: advanceGsap,
    start({ isEndless, onComplete }) {
      const target = { x: 0 };
      const tween = create(target, { onComplete, repeat: isEndless ? -1 : 0 });
      return {
        thing: tween,
        target,
        position: () => target.x,
        // A killed tween has lost its properties, and reads them again after `invalidate`.
        replay: () => void ((target.x = 0), tween.invalidate().restart()),
        pause: () => void tween.pause(),
        setSpeed: (speed) => void tween.timeScale(speed),
        kill: () => void tween.kill(),
      };
    },
  }));

export const TWEEN_JS_VERSIONS = [tweenJs, threeTweenJs as unknown as typeof tweenJs];

const tweenJsKind = ({ Group, Tween, VERSION }: typeof tweenJs, hasOwnClock: boolean) =>
  tweenKind(
    `a tween of tween.js ${VERSION}, on ${hasOwnClock ? "the game's" : 'the default'} clock`,
    'tween.js',
    () => {
      const group = new Group();
      const startTime = performance.now();
      const time = () => (hasOwnClock ? performance.now() - startTime : undefined);
      return {
        advance: (ms) => runFrames(ms, () => group.update(time())),
        start({ isEndless, onComplete }) {
          const target = { x: 0 };
          const tween = new Tween(target, group).to({ x: 1000 }, 1000).onComplete(onComplete);
          return {
            thing: tween.repeat(isEndless ? Infinity : 0).start(time()),
            target,
            position: () => target.x,
            replay: () => void tween.start(time()),
            pause: () => void tween.pause(time()),
            kill: () => void tween.stop(),
            destroy: () => group.removeAll(),
          };
        },
      };
    },
    ['setSpeed'],
  );

const animeKind = (isTimeline: boolean) =>
  tweenKind(`an anime.js ${isTimeline ? 'timeline' : 'animation'}`, 'anime.js', () => ({
    advance: runFrames,
    start({ isEndless, onComplete }) {
      const target = { x: 0 };
      const move = { x: 1000, duration: 1000, ease: 'linear' };
      const whole = { loop: isEndless, onComplete };
      const animation = isTimeline
        ? createTimeline(whole).add(target, move)
        : animateWithAnime(target, { ...move, ...whole });
      return {
        thing: animation,
        target,
        position: () => target.x,
        replay: () => void animation.restart().resetTime(),
        pause: () => void animation.pause(),
        setSpeed: (speed) => void (animation.speed = speed),
        kill: () => void animation.cancel(),
      };
    },
  }));

const motionKind = (isSequence: boolean) =>
  tweenKind(
    `a Motion ${isSequence ? 'sequence' : 'animation'}`,
    'Motion',
    () => ({
      advance: runFrames,
      start({ isEndless, onComplete }) {
        const target = { x: 0 };
        const move = { duration: 1, ease: 'linear' } as const;
        const whole = { repeat: isEndless ? Infinity : 0, onComplete };
        const controls = isSequence
          ? animateWithMotion([[target, { x: 1000 }, move]], whole)
          : animateWithMotion(target, { x: 1000 }, { ...move, ...whole });
        return {
          thing: controls,
          target,
          position: () => target.x,
          replay() {},
          pause: () => controls.pause(),
          setSpeed: (speed) => void (controls.speed = speed),
          kill: () => controls.stop(),
        };
      },
    }),
    ['destroy', 'replay'],
  );

/** A sprite with 100 frames of 10 ms. */
export const createAnimatedSprite = (): AnimatedSprite =>
  new AnimatedSprite({
    textures: Array.from({ length: 100 }, () => ({ texture: Texture.EMPTY, time: 10 })),
    loop: false,
    autoPlay: true,
  });

const animatedSpriteKind: Kind = {
  name: 'an AnimatedSprite',
  row: '`AnimatedSprite`',
  canFinish: true,
  staysOwned: true,
  lacks: ['pause'],
  setUp: () => ({
    advance: runFrames,
    start({ isEndless, onComplete }) {
      const sprite = Object.assign(createAnimatedSprite(), { loop: isEndless, onComplete });
      return {
        thing: sprite,
        target: sprite,
        position: () => sprite.currentFrame * 10,
        replay: () => sprite.gotoAndPlay(0),
        setSpeed: (speed) => void (sprite.animationSpeed = speed),
        kill: () => sprite.stop(),
        destroy: () => sprite.destroy(),
      };
    },
  }),
};

/** A clip that moves an object along x, from 0 to `end` in a second. */
export const createClip = (end = 1000): AnimationClip =>
  new AnimationClip('move', 1, [new NumberKeyframeTrack('.position[x]', [0, 1], [0, end])]);

const actionKind = (isClamped: boolean): Kind => ({
  name: `a three.js action${isClamped ? ' that is clamped' : ''}`,
  row: '`AnimationAction`',
  canFinish: false,
  staysOwned: true,
  lacks: ['destroy'],
  setUp() {
    const model = new Object3D();
    const mixer = new AnimationMixer(model);
    return {
      advance: (ms) => mixer.update(ms / 1000),
      start({ isEndless, onComplete }) {
        const action = mixer.clipAction(createClip()).play();
        if (!isEndless) action.setLoop(LoopOnce, 1);
        action.clampWhenFinished = isClamped;
        mixer.addEventListener('finished', onComplete);
        return {
          thing: action,
          position: () => model.position.x,
          replay: () => void action.reset().play(),
          pause: () => void (action.paused = true),
          setSpeed: (speed) => void (action.timeScale = speed),
          kill: () => void action.stop(),
        };
      },
    };
  },
});

export const TWEEN_KINDS: Kind[] = [
  gsapKind('a GSAP tween', (target, vars) => gsap.to(target, { x: 1000, duration: 1, ...vars })),
  gsapKind('a GSAP timeline', (target, vars) =>
    gsap.timeline(vars).to(target, { x: 1000, duration: 1 }),
  ),
  ...TWEEN_JS_VERSIONS.flatMap((version) => [
    tweenJsKind(version, true),
    tweenJsKind(version, false),
  ]),
  animeKind(false),
  animeKind(true),
  motionKind(false),
  motionKind(true),
  animatedSpriteKind,
  actionKind(false),
  actionKind(true),
];
