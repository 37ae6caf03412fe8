// @vitest-environment happy-dom
import { skipTime } from '../support/playables/virtual-clock.js';
import { animate as animateWithAnime, waapi } from 'animejs';
import { gsap } from 'gsap';
import { Tick } from 'knell';
import { own, script, wait, waitFor } from 'knell/time';
import { animate as animateWithMotion, animateMini, animateValue } from 'motion';
import { Container, Texture } from 'pixi.js';
import { AnimationMixer, LoopOnce, Object3D } from 'three';
import { describe, expect, test, vi } from 'vitest';
import { FakeAnimation } from '../support/playables/fake-browser.js';
import { advanceGsap } from '../support/gsap-clock.js';
import {
  createAnimatedSprite,
  createClip,
  runFrames,
  TWEEN_JS_VERSIONS,
} from '../support/playables/tween-kinds.js';
import { outcomeOf } from '../support/tween-contract.js';
import { stage } from './stage.js';

describe('a GSAP timeline', () => {
  const MOVE = { x: 1000, duration: 1 };

  test.each(['listening', 'paused'])('is still owned if it is filled later, in a %s bag', (how) => {
    const { bag, tick } = stage();
    const [timeline, target] = [own(bag, gsap.timeline()), { x: 0 }];
    advanceGsap(100);
    tick(0);
    if (how === 'paused') bag.disable();
    void timeline.to(target, MOVE);
    tick(0);
    bag.enable();
    advanceGsap(200);
    bag.dispose();
    advanceGsap(200);
    expect(target.x).toBeCloseTo(200);
  });

  test('that stays empty gives true, and is forgotten if it is killed first', () => {
    const { bag, bus, tick } = stage();
    const timeline = gsap.timeline();
    const outcomes = outcomeOf(bag, timeline);
    void own(bag, gsap.timeline()).kill();
    advanceGsap(100);
    tick(0);
    expect(outcomes).toEqual([true]);
    expect(outcomeOf(bag, timeline)).toEqual([true]);
    expect(bus.hasListeners(Tick)).toBe(false);
  });

  test.each([0, 300])('gives false if killTweensOf empties it after %i ms', (ms) => {
    const { bag, tick } = stage();
    const target = { x: 0 };
    const timeline = gsap.timeline().to(target, MOVE);
    const outcomes = [timeline, gsap.timeline().to(target, MOVE).call(vi.fn())].map((each) =>
      outcomeOf(bag, each),
    );
    if (ms > 0) advanceGsap(ms);
    gsap.killTweensOf(target);
    advanceGsap(1000);
    tick(0);
    expect(outcomes).toEqual([[false], [false]]);
  });

  test('gives true if killTweensOf leaves it a tween to complete', () => {
    const { bag } = stage();
    const target = { x: 0 };
    const outcomes = outcomeOf(bag, gsap.timeline().to(target, MOVE).to({ x: 0 }, MOVE, 0));
    gsap.killTweensOf(target);
    advanceGsap(1000);
    expect(outcomes).toEqual([true]);
  });
});

describe.each([1, 2])('a GSAP tween that is %i timelines deep', (depth) => {
  function nested(position = 0) {
    const target = { x: 0 };
    const tween = gsap.to(target, { x: 1000, duration: 1 });
    let root = gsap.timeline().add(tween, position);
    if (depth > 1) root = gsap.timeline().add(root);
    return { target, tween, root };
  }

  test.each([300, 3000])('does not jump after a pause of %i ms', (ms) => {
    const { bag, tick } = stage();
    const { target, tween } = nested();
    const outcomes = outcomeOf(bag, tween);
    advanceGsap(200);
    bag.disable();
    advanceGsap(ms);
    tick(0);
    bag.enable();
    advanceGsap(200);
    expect(target.x).toBeCloseTo(400);
    advanceGsap(600);
    expect(outcomes).toEqual([true]);
  });

  test('does not jump when its scale changes', () => {
    const { bag } = stage();
    const { target, tween, root } = nested();
    void own(bag, tween);
    advanceGsap(400);
    bag.timeScale = 0.5;
    advanceGsap(1000);
    expect(target.x).toBeCloseTo(900);
    expect(root.smoothChildTiming).toBe(false);
  });

  test('still waits for its turn after a pause', () => {
    const { bag } = stage();
    const { target, tween } = nested(0.5);
    void own(bag, tween);
    advanceGsap(100);
    bag.disable();
    advanceGsap(100);
    bag.enable();
    advanceGsap(600);
    expect(target.x).toBeCloseTo(200);
  });

  test('stays at its end when it is finished', () => {
    const { bag } = stage();
    const { target, tween } = nested();
    void own(bag, tween, { onEnd: 'finish' });
    advanceGsap(100);
    bag.dispose();
    advanceGsap(100);
    expect(target.x).toBe(1000);
  });
});

test('a reversed GSAP tween finishes at its start', () => {
  const { bag } = stage();
  const target = { x: 0 };
  const tween = own(bag, gsap.to(target, { x: 1000, duration: 1 }), { onEnd: 'finish' });
  advanceGsap(500);
  void tween.reverse();
  bag.dispose();
  expect(target.x).toBe(0);
});

describe.each(TWEEN_JS_VERSIONS.map((each) => [each.VERSION, each] as const))(
  'tween.js %s',
  (_, { Group, Tween }) => {
    function onGameClock() {
      const group = new Group();
      const target = { x: 0 };
      let now = 0;
      const test = stage();
      return {
        ...test,
        target,
        now: () => now,
        move: (from: number, x: number) =>
          new Tween(Object.assign(target, { x: from }), group).to({ x }, 1000),
        play(ms: number) {
          for (const end = now + ms; now < end; test.tick(10)) group.update((now += 10));
        },
      };
    }

    test('a chain pauses, slows and completes as one', () => {
      const { bag, move, play, target } = onGameClock();
      const first = move(0, 1000).start(0);
      const outcomes = outcomeOf(bag, first);
      first.chain(new Tween(target, Reflect.get(first, '_group')).to({ x: 2000 }, 1000));
      bag.timeScale = 2;
      play(600);
      expect(target.x).toBeCloseTo(1200, -2);
      const before = target.x;
      bag.disable();
      play(1000);
      expect(target.x).toBe(before);
      bag.enable();
      play(420);
      expect(outcomes).toEqual([true]);
    });

    test('two tweens that are chained to each other are endless', () => {
      const { bag, move } = onGameClock();
      const [there, back] = [move(0, 1), move(1, 0)];
      there.chain(back.chain(there)).start(0);
      expect(() => own(bag, there, { onEnd: 'finish' })).toThrow('is endless');
    });

    test('a tween is owned before it starts, and its delay is scaled', () => {
      const { bag, move, play, now, target } = onGameClock();
      const tween = own(bag, move(0, 1000).delay(100));
      bag.timeScale = 0.5;
      play(100);
      tween.start(now());
      play(400);
      expect(target.x).toBeCloseTo(100);
    });

    test('a tween that is owned on its way does not jump', () => {
      const { bag, move, play, target } = onGameClock();
      const tween = move(0, 1000).start(0);
      play(500);
      bag.timeScale = 0.5;
      own(bag, tween);
      play(200);
      expect(target.x).toBeCloseTo(605);
    });

    test("the user's pause does not count twice in a scaled bag", () => {
      const { bag, move, play, now, target } = onGameClock();
      bag.timeScale = 0.5;
      const tween = own(bag, move(0, 1000).start(0));
      play(200);
      tween.pause(now());
      play(500);
      tween.resume(now());
      play(200);
      expect(target.x).toBeCloseTo(200);
    });

    test('a tween with no group follows its bag on the default clock', async () => {
      const { bag, tick } = stage();
      const target = { x: 0 };
      const tween = own(bag, new Tween(target, false as never).to({ x: 1000 }, 1000).start());
      bag.timeScale = 0.5;
      await runFrames(200, () => void (tween.update(), tick(0)));
      expect(target.x).toBeCloseTo(100);
    });

    test('a tween that ends its owner in its last update starts nothing more', () => {
      const { bag, move, play, target } = onGameClock();
      const onComplete = vi.fn();
      const first = move(0, 1000).chain(move(0, 2000)).onComplete(onComplete);
      own(bag, first.onUpdate(() => void (target.x === 1000 && bag.dispose())).start(0));
      play(1500);
      expect(target.x).toBe(1000);
      expect(onComplete).not.toHaveBeenCalled();
    });

    test('a yoyo finishes on the side on which it would have ended', () => {
      const { bag, move, play, target } = onGameClock();
      own(bag, move(0, 1000).yoyo(true).repeat(3).start(0), { onEnd: 'finish' });
      play(100);
      bag.dispose();
      expect(target.x).toBe(0);
    });

    test('a tween completes once if its onComplete ends the owner that finishes it', () => {
      const { bag, move, play } = onGameClock();
      const onComplete = vi.fn(() => bag.dispose());
      own(bag, move(0, 1000).onComplete(onComplete).start(0), { onEnd: 'finish' });
      play(1100);
      expect(onComplete).toHaveBeenCalledOnce();
    });
  },
);

/** An element whose `animate` gives a stand-in, because Node has no `Animation`. */
function animatedElement() {
  const animation = new FakeAnimation(1000);
  const element = Object.assign(document.createElement('div'), { animate: () => animation });
  return { animation, element: element as unknown as HTMLElement };
}

describe('anime.js', () => {
  test('a waapi animation pauses with its bag, and gives false if it is canceled', () => {
    const { bag, tick } = stage();
    const { animation, element } = animatedElement();
    const controls = waapi.animate(element, { opacity: [0, 1] });
    const outcomes = outcomeOf(bag, controls);
    bag.disable();
    expect(animation.playState).toBe('paused');
    bag.enable();
    expect(animation.playState).toBe('running');
    void controls.cancel();
    tick(0);
    expect(outcomes).toEqual([false]);
  });

  test('a stopped animation keeps a callback that the user sets in the same frame', async () => {
    const { bag } = stage();
    const animation = own(bag, animateWithAnime({ x: 0 }, { x: 1 }));
    bag.dispose();
    const onComplete = (animation.onComplete = vi.fn());
    await runFrames(10);
    expect(animation.onComplete).toBe(onComplete);
  });

  test('an animation does not complete if its last update ends its owner', async () => {
    const { bag } = stage();
    const [target, onComplete] = [{ x: 0 }, vi.fn()];
    const onUpdate = () => void (target.x === 1 && bag.dispose());
    void own(bag, animateWithAnime(target, { x: 1, duration: 50, onUpdate, onComplete }));
    await runFrames(100);
    expect(bag.disposed).toBe(true);
    expect(onComplete).not.toHaveBeenCalled();
  });

  test('wait treats an animation as a tween, and not as a promise', async () => {
    const { bag } = stage();
    const animation = animateWithAnime({ x: 0 }, { x: 1 });
    const waiting = wait(bag, animation);
    bag.dispose();
    await expect(waiting).rejects.toMatchObject({ name: 'AbortError' });
    expect(animation.cancelled).toBe(true);
  });

  test('many pauses do not move an animation ahead', async () => {
    const { bag } = stage();
    const target = { x: 0 };
    void own(bag, animateWithAnime(target, { x: 1000, duration: 1000, ease: 'linear' }));
    await runFrames(100);
    const before = target.x;
    for (let i = 0; i < 10; i++) {
      bag.disable();
      bag.enable();
      await runFrames(10);
    }
    expect(target.x - before).toBeCloseTo(100);
  });
});

describe('Motion', () => {
  test('a mini animation slows and stops with its bag', () => {
    const { bag } = stage();
    const { animation, element } = animatedElement();
    void own(bag, animateMini([element], { opacity: [0, 1] }));
    bag.timeScale = 0.5;
    expect(animation.playbackRate).toBe(0.5);
    bag.dispose();
    expect(animation.playState).toBe('idle');
  });

  test('a wait lasts until the last of several values has arrived', async () => {
    const { bag, tick } = stage();
    const targets = [{ x: 0 }, { x: 0 }];
    const delay = (index: number) => index / 2;
    const outcomes = outcomeOf(bag, animateWithMotion(targets, { x: 1 }, { duration: 0.1, delay }));
    await runFrames(300, () => tick(0));
    bag.disable();
    bag.enable();
    await runFrames(20, () => tick(0));
    expect(targets).toEqual([{ x: 1 }, { x: 0 }]);
    expect(outcomes).toEqual([]);
    await runFrames(300, () => tick(0));
    expect(outcomes).toEqual([true]);
  });

  test.each(['stop', 'finish'] as const)(
    'with onEnd: %s, it leaves a destroyed sprite alone',
    async (onEnd) => {
      const { bag } = stage();
      const sprite = new Container();
      void own(bag, animateWithMotion(sprite, { x: 1000 }, { duration: 1 }), { onEnd });
      await runFrames(100);
      skipTime(5);
      bag.dispose();
      sprite.destroy();
      await expect(runFrames(20)).resolves.toBeUndefined();
    },
  );

  test('the animation of a single value follows its bag', async () => {
    const { bag } = stage();
    let x = 0;
    const options = {
      duration: 1000,
      ease: 'linear',
      onUpdate: (value: number) => (x = value),
    } as const;
    void own(bag, animateValue({ keyframes: [0, 1000], ...options }));
    await runFrames(100);
    const before = x;
    bag.timeScale = 2;
    await runFrames(100);
    bag.dispose();
    await runFrames(100);
    expect(x - before).toBeCloseTo(200);
  });

  test('a script that ends stops the animation that it waits for', async () => {
    const { bag } = stage();
    const target = { x: 0 };
    script(bag, () => waitFor(animateWithMotion(target, { x: 1000 }, { duration: 1 })));
    await runFrames(100);
    bag.dispose();
    const { x } = target;
    await runFrames(100);
    expect(target.x).toBe(x);
  });
});

describe('an AnimatedSprite', () => {
  test('gives true although its onComplete plays other textures', async () => {
    const { bag } = stage();
    const sprite = createAnimatedSprite();
    sprite.onComplete = () =>
      Object.assign(sprite, { textures: [Texture.EMPTY], loop: true }).play();
    const outcomes = outcomeOf(bag, sprite);
    await runFrames(1100);
    expect(outcomes).toEqual([true]);
    sprite.destroy();
  });

  test('gives false if other textures replace it, and those play on', () => {
    const { bag, tick } = stage();
    const sprite = createAnimatedSprite();
    const outcomes = outcomeOf(bag, sprite);
    Object.assign(sprite, { textures: [Texture.EMPTY] }).play();
    tick(0);
    expect(outcomes).toEqual([false]);
    expect(sprite.playing).toBe(true);
    sprite.destroy();
  });

  test('keeps its direction through a pause, and finishes on its first frame', () => {
    const { bag } = stage();
    const sprite = Object.assign(createAnimatedSprite(), { currentFrame: 50, animationSpeed: -2 });
    own(bag, sprite, { onEnd: 'finish' });
    bag.disable();
    bag.enable();
    expect(sprite.animationSpeed).toBe(-2);
    bag.dispose();
    expect(sprite.currentFrame).toBe(0);
  });

  test('has its own speed again if the scale returns to 1 while it is idle', () => {
    const { bag } = stage();
    const sprite = own(bag, createAnimatedSprite());
    bag.timeScale = 2;
    sprite.stop();
    bag.timeScale = 1;
    expect(sprite.animationSpeed).toBe(1);
  });
});

describe('a three.js action', () => {
  function withMixer() {
    const model = new Object3D();
    const mixer = new AnimationMixer(model);
    return {
      ...stage(),
      model,
      mixer,
      play: (end: number) => mixer.clipAction(createClip(end)).play(),
    };
  }

  test('that was stopped does not blend with the next one', () => {
    const { bag, model, mixer, play } = withMixer();
    own(bag, play(1000));
    mixer.update(0.5);
    bag.dispose();
    play(10);
    mixer.update(0.5);
    expect(model.position.x).toBe(5);
  });

  test('leaves the original pose to another action that is playing', () => {
    const { bag, model, mixer, play } = withMixer();
    const other = play(10);
    own(bag, play(1000));
    mixer.update(0.5);
    bag.dispose();
    other.stop();
    expect(model.position.x).toBe(0);
  });

  test('that plays backward completes at its start, whatever other actions do', () => {
    const { bag, mixer, play } = withMixer();
    const action = Object.assign(play(1000).setLoop(LoopOnce, 1), { time: 1, timeScale: -0.5 });
    const outcomes = outcomeOf(bag, action);
    play(10).setLoop(LoopOnce, 1);
    mixer.update(1.5);
    expect(outcomes).toEqual([]);
    mixer.update(1);
    expect(outcomes).toEqual([true]);
    expect(outcomeOf(bag, action)).toEqual([true]);
  });

  test('gives false once it has faded out', () => {
    const { bag, mixer, play, tick } = withMixer();
    const outcomes = outcomeOf(bag, play(1000).fadeOut(0.1));
    mixer.update(0.2);
    tick(0);
    expect(outcomes).toEqual([false]);
  });
});
