import { connectedPixi, headlessApp } from '../support/connected-pixi.js';
import { gsap } from 'gsap';
import { EventBus } from 'knell';
import { Inspector } from 'knell/inspector';
import { bagFor, connect } from 'knell/pixi';
import * as three from 'knell/three';
import { own, pause, scaleTime } from 'knell/time';
import { Container, ObservablePoint, Sprite, TilingSprite } from 'pixi.js';
import { Scene } from 'three';
import { afterEach, assert, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { gsapTweenCount } from '../support/gsap-clock.js';
import { hasFastFields } from '../support/memory.js';

const complain = vi.fn();
beforeEach(() => {
  vi.stubGlobal('reportError', complain.mockClear());
  vi.spyOn(console, 'warn').mockImplementation(complain);
});
afterEach(() => {
  vi.unstubAllGlobals().restoreAllMocks();
  assert.deepEqual(complain.mock.calls, []);
});

/** Moves `x` by 10 in each frame of 100 ms. */
const slide = (target: object, vars?: gsap.TweenVars) =>
  gsap.to(target, { x: '+=100', duration: 1, ...vars });
const spin = (target: object, vars?: gsap.TweenVars) => slide(target, { repeat: -1, ...vars });

type Vars = gsap.TweenVars & gsap.TimelineVars;
type Start = (target: Container, other: Container, vars?: Vars) => gsap.core.Animation;

/** Each moves the target's `x` from 0 to 100 in a second. */
const KINDS: Record<string, Start> = {
  to: (target, _, vars) => slide(target, vars),
  from: (target, _, vars) =>
    gsap.from(Object.assign(target, { x: 100 }), { x: 0, duration: 1, ...vars }),
  fromTo: (target, _, vars) => gsap.fromTo(target, { x: 0 }, { x: 100, duration: 1, ...vars }),
  'a point': (target, _, vars) => slide(target.position, vars),
  'two targets': (target, other, vars) => slide([other, target], vars),
  stagger: (target, other, vars) => slide([target, other], { stagger: 1e-9, ...vars }),
  keyframes: (target, _, vars) =>
    gsap.to(target, { keyframes: [50, 100].map((x) => ({ x, duration: 0.5 })), ...vars }),
  'keyframes in percent': (target, _, vars) =>
    gsap.to(target, {
      keyframes: { x: [0, 50, 100], easeEach: 'none' },
      y: 5,
      duration: 1,
      ...vars,
    }),
  timeline: (target, _, vars) =>
    gsap
      .timeline(vars)
      .to(target, { x: 50, duration: 0.5 })
      .to(target.position, { x: 100, duration: 0.5 }),
  'a nested timeline': (target, _, vars) => {
    const inner = gsap.timeline();
    const outer = gsap.timeline(vars).add('start').add(inner);
    inner.to(target, { x: 100, duration: 1 });
    return outer;
  },
  'a tween added to a timeline': (target, _, vars) => gsap.timeline(vars).add(slide(target)),
};

describe.each(Object.keys(KINDS))('%s', (kind) => {
  function setUp(vars?: Vars) {
    const world = connectedPixi();
    const level = world.add();
    const [target, other] = [world.add(level), world.add(level)];
    const onComplete = vi.fn();
    const tween = KINDS[kind]!(target, other, { onComplete, ...vars });
    return { ...world, level, target, other, tween, onComplete };
  }

  test('stands still and slows with an ancestor, and keeps its own state', () => {
    const onUpdate = vi.fn();
    const { level, target, tween, frame } = setUp({ onUpdate });
    const held = pause(level);
    frame();
    held.dispose();
    frame();
    const again = pause(level);
    onUpdate.mockClear();
    frame(123.4567);
    expect(target.x).toBeCloseTo(10);
    expect(onUpdate).not.toHaveBeenCalled();
    expect(tween.paused()).toBe(false);
    scaleTime(level, 0.5);
    again.dispose();
    frame();
    expect(target.x).toBeCloseTo(15);
    expect(tween.timeScale()).toBe(1);
  });

  test.each([0, 300])('completes on time if its targets are destroyed after %i ms', async (ms) => {
    const { level, target, tween, frame, onComplete } = setUp();
    if (ms > 0) frame(ms);
    const { position, x } = target;
    const resumed = tween.then(() => 'resumed');
    level.destroy({ children: true });
    frame(990 - ms);
    expect(onComplete).not.toHaveBeenCalled();
    frame(11);
    expect(onComplete).toHaveBeenCalledOnce();
    expect(await resumed).toBe('resumed');
    tween.invalidate().restart();
    frame();
    expect(position.x).toBe(x);
  });

  test('is still found by killTweensOf after its targets are destroyed', () => {
    const { level, target, other, frame } = setUp();
    const targets = [target, target.position, other];
    frame();
    level.destroy({ children: true });
    expect(gsap.getTweensOf(targets)).not.toEqual([]);
    for (const each of targets) gsap.killTweensOf(each);
    expect(gsap.getTweensOf(targets)).toEqual([]);
  });

  test('plays on off stage if it is finite', () => {
    const { level, frame, onComplete } = setUp();
    level.removeFromParent();
    frame(1001);
    expect(onComplete).toHaveBeenCalledOnce();
  });

  test('pauses off stage if it is endless, and ends with its targets', () => {
    const { stage, level, target, frame } = setUp({ repeat: -1 });
    frame();
    level.removeFromParent();
    frame(250);
    expect(gsap.isTweening([target, target.position])).toBe(true);
    stage.addChild(level);
    frame();
    expect(target.x).toBeCloseTo(20);
    level.destroy({ children: true });
    expect(gsapTweenCount()).toBe(0);
  });

  test('is followed again when it is played again', () => {
    const { level, target, tween, frame } = setUp();
    frame(1001);
    scaleTime(level, 2);
    tween.restart();
    frame();
    expect(target.x).toBeCloseTo(20);
  });
});

describe('targets', () => {
  test.each(['position', 'scale', 'pivot', 'skew', 'anchor', 'tilePosition', 'tileScale'] as const)(
    "a tween of a sprite's %s follows the sprite",
    (name) => {
      const { stage, add, frame } = connectedPixi();
      const sprite = add().addChild(new TilingSprite());
      stage.addChild(new Sprite());
      const { x } = sprite[name];
      slide(sprite[name]);
      slide(sprite[name]);
      pause(sprite);
      frame();
      expect(sprite[name].x).toBe(x);
    },
  );

  test('a tween of an anchor follows a sprite that reaches the stage later in that frame', () => {
    const { stage, frame } = connectedPixi();
    const [first, second] = [new Sprite(), new Sprite()];
    spin(first.anchor);
    gsap.timeline({ repeat: -1 }).to(second.anchor, { x: 1 });
    slide(second.anchor).kill();
    stage.addChild(first, second);
    pause(stage);
    frame();
    expect(first.anchor.x).toBe(0);
    expect(second.anchor.x).toBe(0);
  });

  test('a plain object, a point of nobody and a delayed call are left alone', () => {
    const { stage, frame } = connectedPixi();
    const [plain, point] = [{ x: 0 }, new ObservablePoint({ _onUpdate() {} })];
    const callback = vi.fn();
    slide([plain, point]);
    gsap.delayedCall(0.05, callback);
    pause(stage);
    frame();
    expect(plain.x).toBe(10);
    expect(point.x).toBe(10);
    expect(callback).toHaveBeenCalledOnce();
  });

  test('with several targets, only the ancestor that they share counts', () => {
    const { add, frame } = connectedPixi();
    const [left, right] = [add(), add()];
    const [first, second] = [add(left), add(right)];
    slide([first, second]);
    pause(left);
    frame();
    expect(first.x).toBe(10);
    left.addChild(second);
    frame();
    expect(first.x).toBe(10);
  });

  test.each(['removeFromParent', 'destroy'] as const)(
    'after %s of one target, the others decide',
    (method) => {
      const { add, frame } = connectedPixi();
      const [first, second] = [add(), add()];
      spin([first, second]);
      frame();
      first[method]();
      frame();
      expect(second.x).toBe(20);
      pause(second);
      frame();
      expect(second.x).toBe(20);
    },
  );

  test('an endless tween pauses when its targets have left one by one', () => {
    const { add, frame } = connectedPixi();
    const targets = [add(), add()];
    spin(targets);
    for (const target of targets) target.removeFromParent();
    frame();
    expect(targets[0]!.x).toBe(0);
  });

  test('the other targets keep their index when one is destroyed before the start', () => {
    const { add, frame } = connectedPixi();
    const targets = [add(), add(), add()];
    gsap.to([...targets, targets[0]], {
      x: (index) => index * 100,
      ease: (time) => time,
      duration: 1,
      delay: 0.1,
    });
    targets[0]!.destroy();
    targets[1]!.destroy();
    frame(1100);
    expect(targets[2]!.x).toBe(200);
  });

  test('a tween of an object that is already destroyed completes, and an endless one ends', () => {
    const { add, frame } = connectedPixi();
    const target = add();
    target.destroy();
    const onComplete = vi.fn();
    slide(target, { onComplete });
    spin(target);
    frame(1001);
    expect(onComplete).toHaveBeenCalledOnce();
    expect(gsapTweenCount()).toBe(0);
  });

  test("a target that is destroyed in another tween's callback is not written in that frame", () => {
    const { add, frame } = connectedPixi();
    const [early, late] = [add(), add()];
    gsap.from(early, { x: 5, duration: 1 });
    slide({ x: 0 }, { lazy: false, onUpdate: () => [early, late].map((each) => each.destroy()) });
    slide(late);
    expect(() => frame()).not.toThrow();
  });

  test('a timeline that is filled later follows its new targets', () => {
    const { add, frame } = connectedPixi();
    const [first, second] = [add(), add()];
    const timeline = gsap.timeline();
    frame();
    timeline.to(first, { x: 100, duration: 1 });
    first.destroy();
    timeline.to({ x: 0 }, { x: 1 }, 0);
    timeline.to(first, { y: 1, duration: 1 }, 0).to(second, { x: 100, duration: 1 }, 0);
    frame();
    const { x } = second;
    pause(second);
    frame();
    expect(x).toBeGreaterThan(0);
    expect(second.x).toBe(x);
  });

  test('a tween that is older than the connection follows too', () => {
    const { app, stage, frame } = headlessApp();
    const target = stage.addChild(new Container());
    slide(target);
    const loop = connect(app, new EventBus(), { gsap });
    pause(stage);
    frame();
    expect(target.x).toBe(0);
    loop.dispose();
  });

  test('one GSAP follows the objects of Pixi and of three.js', () => {
    const { add, frame } = connectedPixi();
    const [sprite, scene] = [add(), new Scene()];
    const loop = three.connect(scene, new EventBus(), { gsap });
    onTestFinished(() => loop.dispose());
    slide(sprite);
    slide(scene.position);
    pause(sprite);
    scaleTime(scene, 2);
    frame();
    expect(sprite.x).toBe(0);
    expect(scene.position.x).toBe(20);
  });
});

describe('pauses', () => {
  test('a finite tween that begins in a pause plays, and releases the finite tweens of its target', () => {
    const { stage, add, frame } = connectedPixi();
    const [button, other] = [add(), add()];
    slide(button.position);
    spin(button.pivot);
    slide(other);
    slide([other.pivot, add()]);
    const held = pause(stage);
    slide(button.skew);
    spin(button.scale);
    slide(stage.skew);
    frame();
    expect(button.skew.x).toBe(10);
    expect(button.x).toBe(10);
    expect(button.pivot.x).toBe(0);
    expect(button.scale.x).toBe(1);
    expect(other.x).toBe(0);
    expect(other.pivot.x).toBe(0);
    held.dispose();
    pause(stage);
    frame();
    expect(button.skew.x).toBe(10);
  });

  test('gsap.set writes during a pause, and releases nothing', () => {
    const { add, frame } = connectedPixi();
    const target = add();
    slide(target);
    pause(target);
    gsap.set(target, { y: 5 });
    frame();
    expect(target.y).toBe(5);
    expect(target.x).toBe(0);
  });

  test('the delay of a tween from before the pause stands still', () => {
    const { add, frame } = connectedPixi();
    const target = add();
    slide(target, { delay: 0.2 });
    frame();
    const held = pause(target);
    frame(500);
    held.dispose();
    frame(200);
    expect(target.x).toBeCloseTo(10);
  });

  test("the user's own pause, speed and seeking work beside the bag's", () => {
    const { add, frame } = connectedPixi();
    const target = add();
    const tween = slide(target);
    frame();
    const held = pause(target);
    tween.pause().timeScale(2).play();
    frame();
    expect(target.x).toBeCloseTo(10);
    tween.progress(0.5).pause();
    held.dispose();
    frame();
    expect(target.x).toBeCloseTo(50);
    scaleTime(target, 0.25);
    tween.resume();
    frame();
    expect(target.x).toBeCloseTo(55);
  });

  test.each([
    ['restart', 10],
    ['reverse', 20],
  ] as const)('%s during a pause plays the tween', (method, x) => {
    const { add, frame } = connectedPixi();
    const target = add();
    const tween = slide(target);
    frame(300);
    pause(target);
    tween[method]();
    frame();
    expect(target.x).toBeCloseTo(x);
  });

  test('a prepared timeline that is first played during a pause plays', () => {
    const { add, frame } = connectedPixi();
    const target = add();
    const fade = gsap.timeline({ paused: true }).to(target, { x: 100, duration: 1 });
    pause(target);
    fade.play();
    frame();
    expect(target.x).toBeCloseTo(10);
  });

  test("a pause from another tween's callback takes effect in that frame", () => {
    const { add, frame } = connectedPixi();
    const target = add();
    slide({ x: 0 }, { onComplete: () => pause(target) });
    const onComplete = vi.fn();
    slide(target, { onComplete });
    frame(900);
    frame(200);
    expect(target.x).toBeCloseTo(90);
    expect(onComplete).not.toHaveBeenCalled();
  });

  test('a quickTo function is followed on each use', () => {
    const { add, frame } = connectedPixi();
    const target = add();
    const { position } = target;
    const moveTo = gsap.quickTo(target, 'x', { duration: 1, ease: 'none' });
    moveTo(100);
    frame(1001);
    scaleTime(target, 0.5);
    moveTo(200);
    frame();
    expect(target.x).toBeCloseTo(105);
    pause(target);
    frame();
    expect(target.x).toBeCloseTo(105);
    target.destroy();
    moveTo(0);
    frame();
    expect(position.x).toBeCloseTo(105);
  });

  test('a quickTo function that is used again at a scale of 0 waits', () => {
    const { add, frame } = connectedPixi();
    const target = add();
    const moveTo = gsap.quickTo(target, 'x', { duration: 1, ease: 'none' });
    const slow = scaleTime(target, 2);
    moveTo(100);
    frame(501);
    frame();
    slow.dispose();
    const stop = scaleTime(target, 0);
    moveTo(200);
    frame();
    expect(target.x).toBeCloseTo(100);
    stop.dispose();
    frame();
    expect(target.x).toBeCloseTo(110);
  });

  test('a tween outlasts the bag of a pooled sprite, and follows the next one', () => {
    const { add, frame } = connectedPixi();
    const target = add();
    slide(target);
    bagFor(target).disable();
    bagFor(target).dispose();
    frame();
    bagFor(target).disable();
    frame();
    expect(target.x).toBe(10);
  });

  test('an owned tween follows only its host, and still spares a destroyed target', () => {
    const { add, frame } = connectedPixi();
    const [host, target] = [add(), add()];
    scaleTime(host, 2);
    scaleTime(target, 0.5);
    const tween = own(host, spin(target));
    target.removeFromParent();
    frame();
    expect(target.x).toBeCloseTo(20);
    target.destroy();
    frame();
    expect(tween.totalTime()).toBeCloseTo(0.4);
  });

  test('the inspector lists a followed tween until it completes', async () => {
    const { add, stage, bus, frame } = connectedPixi();
    const inspector = new Inspector(bus);
    const target = add();
    const follower = inspector.follow(target);
    const labels = () =>
      follower.subscriptions.filter((row) => row.state !== 'ended').map((row) => row.label);
    slide(target);
    target.removeFromParent();
    await Promise.resolve();
    stage.addChild(target);
    frame();
    expect(labels()).toEqual(['GSAP tween']);
    frame(1000);
    expect(labels()).toEqual([]);
    inspector.dispose();
  });
});

describe('an endless tween off stage', () => {
  function setUp() {
    const world = connectedPixi();
    const target = world.add();
    const onInterrupt = vi.fn();
    const tween = spin(target, { onInterrupt });
    world.frame();
    target.removeFromParent();
    world.frame(250);
    function xAfterReturn(): number {
      world.stage.addChild(target);
      world.frame();
      return target.x;
    }
    return { ...world, target, tween, onInterrupt, xAfterReturn };
  }

  test.each<[string, (tween: gsap.core.Tween, target: object) => unknown]>([
    ['kill', (tween) => tween.kill()],
    ['killTweensOf', (_, target) => gsap.killTweensOf(target)],
    ['overwrite', (_, target) => gsap.to(target, { y: 1, overwrite: true })],
    ['an automatic overwrite', (_, target) => gsap.set(target, { x: 10, overwrite: 'auto' })],
  ])('is ended by %s', (_, kill) => {
    const { target, tween, onInterrupt, xAfterReturn } = setUp();
    kill(tween, target);
    expect(onInterrupt).toHaveBeenCalledOnce();
    expect(gsap.getTweensOf(target)).not.toContain(tween);
    expect(xAfterReturn()).toBe(10);
  });

  test('is ended by clearing the global timeline', () => {
    const { xAfterReturn } = setUp();
    gsap.globalTimeline.clear();
    expect(xAfterReturn()).toBe(10);
  });

  test('ends when its target is destroyed', () => {
    const { target, onInterrupt } = setUp();
    target.destroy();
    expect(onInterrupt).toHaveBeenCalledOnce();
    expect(gsapTweenCount()).toBe(0);
  });

  test("wakes GSAP's ticker when it returns", () => {
    const { add, stage } = connectedPixi();
    const target = add();
    gsap.timeline({ repeat: -1 }).to(target, { x: 1 });
    target.removeFromParent();
    gsap.ticker.sleep();
    const { frame } = gsap.ticker;
    stage.addChild(target);
    expect(gsap.ticker.frame).toBe(frame + 1);
  });

  test('keeps a pause of the user', () => {
    const { target, tween, xAfterReturn } = setUp();
    tween.pause();
    expect(gsap.isTweening(target)).toBe(false);
    expect(xAfterReturn()).toBe(10);
  });

  test('goes on from where the user has put it', () => {
    const { tween, frame, xAfterReturn } = setUp();
    tween.progress(0.5);
    frame(250);
    expect(xAfterReturn()).toBeCloseTo(60);
  });

  test('is left to GSAP once the connection has ended', () => {
    const { target, loop, frame } = setUp();
    loop.dispose();
    frame();
    expect(target.x).toBeCloseTo(20);
    target.destroy();
    expect(gsapTweenCount()).toBe(1);
  });

  test.each<[string, number, (target: Container) => unknown]>([
    ['removes its target', 1, (target) => target.removeFromParent()],
    ['destroys its target', 1, (target) => target.destroy()],
    [
      'reuses its target',
      2,
      (target) => target.parent!.addChild(target.parent!.removeChild(target)),
    ],
  ])('delays no other tween if a callback %s', (_, count, change) => {
    const { add, frame } = connectedPixi();
    const [target, other] = [add(), add()];
    slide({ x: 0 }, { duration: 0.15, onComplete: () => void change(target) });
    spin(target);
    slide(other);
    frame();
    frame();
    expect(other.x).toBe(20);
    expect(gsapTweenCount()).toBe(count);
  });

  test('a frozen tween loses no time if a callback kills another tween', () => {
    const { add, frame } = connectedPixi();
    const target = add();
    slide({ x: 0 }, { lazy: false, onUpdate: () => void next.kill() });
    const next = slide({ x: 0 });
    slide(target);
    const held = pause(target);
    frame();
    held.dispose();
    frame();
    expect(target.x).toBeCloseTo(10);
  });
});

describe('the gsap option', () => {
  test('a paused tween plays on when the only connection with the option ends', () => {
    const { app, add, bus, frame } = connectedPixi({});
    const loop = connect(app, bus, { gsap });
    const target = add();
    slide(target);
    pause(target);
    loop.dispose();
    frame();
    expect(target.x).toBe(10);
  });

  test("another library's setter of the same field keeps working", () => {
    const root = gsap.globalTimeline;
    const { loop, add, frame } = connectedPixi();
    const { get, set } = Object.getOwnPropertyDescriptor(root, '_recent')!;
    const theirs = vi.fn(set);
    Object.defineProperty(root, '_recent', { get: get!, set: theirs });
    loop.dispose();
    connectedPixi().loop.dispose();
    const target = add();
    const tween = slide(target);
    frame();
    expect(theirs).toHaveBeenLastCalledWith(tween);
    expect(target.x).toBe(10);
    Object.defineProperty(root, '_recent', { value: tween, writable: true });
  });

  test("GSAP's global timeline keeps its fast fields", () => {
    const { loop } = connectedPixi();
    expect(hasFastFields(gsap.globalTimeline)).toBe(true);
    loop.dispose();
    expect(hasFastFields(gsap.globalTimeline)).toBe(true);
  });

  test('a GSAP that lacks a private field is refused', () => {
    const { app } = headlessApp();
    vi.spyOn(gsap.core.Timeline.prototype, 'recent').mockReturnValue(undefined as never);
    expect(() => connect(app, new EventBus(), { gsap })).toThrow('this version of GSAP');
    expect(app.ticker.count).toBe(0);
  });
});
