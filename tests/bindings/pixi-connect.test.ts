import { connectedPixi, headlessApp } from '../support/connected-pixi.js';
import { gsap } from 'gsap';
import { EventBus, Tick } from 'knell';
import { bagFor, connect, connectTicker } from 'knell/pixi';
import { Profiler } from 'knell/profiler';
import { after, every, pause } from 'knell/time';
import { Application, Container } from 'pixi.js';
import { describe, expect, test, vi } from 'vitest';
import { Ping } from '../support/fixtures.js';

describe('the tree of bags', () => {
  test('bagFor needs no bus, also in a constructor', () => {
    const { bus } = connectedPixi();
    const handler = vi.fn();
    class Piece extends Container {
      readonly bag = bagFor(this).on(Ping, handler);
    }
    const piece = new Piece();
    bus.emit(new Ping());
    expect(handler).toHaveBeenCalledOnce();
    expect(bagFor(piece, bus)).toBe(piece.bag);
  });

  test("a timer of a container waits during an ancestor's pause", () => {
    const { add, frame } = connectedPixi();
    const level = add();
    const handler = vi.fn();
    after(add(add(level)), 100, handler);
    const held = pause(level);
    frame();
    expect(handler).not.toHaveBeenCalled();
    held.dispose();
    frame();
    expect(handler).toHaveBeenCalledOnce();
  });

  type Change = (parent: Container, child: Container) => unknown;

  const MOVES: Record<string, Change> = {
    addChild: (parent, child) => parent.addChild(child),
    'addChild with several': (parent, child) => parent.addChild(child, new Container(), child),
    addChildAt: (parent, child) => parent.addChildAt(child, 0),
    reparentChild: (parent, child) => parent.reparentChild(child),
    reparentChildAt: (parent, child) => parent.reparentChildAt(child, 0),
    replaceChild: (parent, child) => parent.replaceChild(parent.addChild(new Container()), child),
  };

  test.each(Object.keys(MOVES))('a move by %s changes the parent, and is not leaving', (name) => {
    const { add } = connectedPixi();
    const [child, parent] = [add(add()), add()];
    const timer = after(child, 100, () => {});
    MOVES[name]!(parent, child);
    expect(timer.active).toBe(true);
    expect(bagFor(child).listening).toBe(true);
    pause(parent);
    expect(bagFor(child).listening).toBe(false);
  });

  const REORDERS: Record<string, Change> = {
    addChild: (parent, child) => parent.addChild(child),
    setChildIndex: (parent, child) => parent.setChildIndex(child, 1),
    swapChildren: (parent, child) => parent.swapChildren(child, parent.children[1]!),
    reparentChild: (parent, child) => parent.reparentChildAt(child, 1),
  };

  test.each(Object.keys(REORDERS))('a reordering by %s is not leaving', (name) => {
    const { add, stage } = connectedPixi();
    const [child] = [add(), add()];
    const timer = after(child, 100, () => {});
    REORDERS[name]!(stage, child);
    expect(timer.active).toBe(true);
    stage.removeChild(child);
    expect(timer.active).toBe(false);
  });

  const REMOVALS: Record<string, Change> = {
    removeChild: (parent, child) => parent.removeChild(child),
    removeChildAt: (parent) => parent.removeChildAt(0),
    removeChildren: (parent) => parent.removeChildren(),
    removeFromParent: (_, child) => child.removeFromParent(),
    replaceChild: (parent, child) => parent.replaceChild(child, new Container()),
    "the parent's removal": (parent) => parent.removeFromParent(),
    "the parent's destroy": (parent) => parent.destroy(),
    'a move to a parent that is not on stage': (_, child) => new Container({ children: [child] }),
  };

  test.each(Object.keys(REMOVALS))('a container leaves by %s, and returns', (name) => {
    const { add, stage, frame } = connectedPixi();
    const child = add(add());
    const handler = vi.fn();
    const timer = after(child, 1000, () => {});
    every(child, 100, handler);
    REMOVALS[name]!(child.parent!, child);
    frame();
    expect(timer.active).toBe(false);
    expect(handler).not.toHaveBeenCalled();
    stage.addChild(child);
    frame();
    expect(handler).toHaveBeenCalledOnce();
  });

  test('a move that throws halfway leaves the container off stage', () => {
    const { add, stage } = connectedPixi();
    const child = add();
    const timer = after(child, 100, () => {});
    expect(() => add().reparentChildAt(child, 5)).toThrow('out of bounds');
    expect(timer.active).toBe(false);
    stage.addChild(child);
    expect(bagFor(child).listening).toBe(true);
    pause(stage);
    expect(bagFor(child).listening).toBe(false);
  });

  test('a bag hears its own added and removed events', async () => {
    const { add, stage } = connectedPixi();
    const child = new Container();
    const log: string[] = [];
    for (const name of ['added', 'removed'] as const)
      bagFor(child).listen(child, name, () => log.push(name));
    stage.addChild(child);
    add().reparentChild(child);
    child.removeFromParent();
    await Promise.resolve();
    stage.addChild(child);
    expect(log).toEqual(['added', 'removed', 'added', 'removed', 'added']);
  });

  test('no handler of a subtree runs while its root is being destroyed', () => {
    const { add, stage, bus } = connectedPixi();
    const parent = add();
    const child = add(parent);
    const handler = vi.fn();
    bagFor(parent).on(Ping, handler);
    bagFor(child).on(Ping, handler);
    const emit = vi.fn(() => bus.emit(new Ping()));
    for (const each of [stage, parent]) each.on('childRemoved', emit);
    for (const each of [parent, child]) each.on('destroyed', emit);
    parent.destroy({ children: true });
    expect(emit).toHaveBeenCalledTimes(4);
    expect(handler).not.toHaveBeenCalled();
  });

  test('a container with no bag and no tween gets no new field', () => {
    const { add } = connectedPixi();
    const child = add(add());
    add().addChild(child);
    expect(Object.keys(child)).toEqual(Object.keys(new Container()));
  });
});

describe('connections', () => {
  test('a world and a HUD on one ticker get one Tick and one measured frame', () => {
    const profiler = new Profiler(new EventBus());
    const beginFrame = vi.spyOn(profiler, 'beginFrame');
    const { ticker, bus, frame, loop } = connectedPixi({ profiler });
    const hud = connect({ stage: new Container(), ticker }, bus, { profiler });
    const handler = vi.fn();
    bus.on(Tick, handler);
    frame();
    expect(handler).toHaveBeenCalledOnce();
    expect(beginFrame).toHaveBeenCalledOnce();
    loop.dispose();
    frame();
    expect(handler).toHaveBeenCalledTimes(2);
    hud.dispose();
    expect(ticker.count).toBe(0);
  });

  test('a second call for the same stage shares the loop and its step', () => {
    const { app, bus, frame } = connectedPixi({ stepMs: 40 });
    const second = connect(app, bus);
    const handler = vi.fn();
    bus.on(Tick, handler);
    frame(100);
    expect(handler).toHaveBeenCalledTimes(2);
    expect(second.alpha).toBeCloseTo(0.5);
    second.dispose();
  });

  test('a connectTicker that was left in does not double the ticks', () => {
    const { ticker, bus, frame } = connectedPixi();
    connectTicker(ticker, bus);
    const handler = vi.fn();
    bus.on(Tick, handler);
    frame();
    frame();
    expect(handler).toHaveBeenCalledTimes(2);
  });

  test('two applications with two buses keep their objects and tweens apart', () => {
    const [one, two] = [connectedPixi(), connectedPixi()];
    const [first, second] = [one.add(), two.add()];
    for (const each of [first, second]) gsap.to(each, { x: 100, duration: 1 });
    expect(bagFor(first)).toBe(bagFor(first, one.bus));
    expect(bagFor(second)).toBe(bagFor(second, two.bus));
    expect(() => bagFor(new Container())).toThrow('bagFor(object, bus)');
    pause(one.stage);
    one.frame();
    expect(first.x).toBe(0);
    expect(second.x).toBe(10);
    one.loop.dispose();
    pause(two.stage);
    two.frame();
    expect(first.x).toBe(10);
    expect(second.x).toBe(10);
  });

  test('destroying the application ends the connection', () => {
    const { ticker, stage, loop } = connectedPixi();
    ticker.destroy();
    stage.destroy();
    expect(loop.active).toBe(false);
    expect(() => bagFor(new Container())).toThrow('no bus is connected');
  });

  test('connecting, disposing and connecting again leaves Pixi and GSAP as they were', () => {
    const { Animation, Timeline, Tween } = gsap.core;
    const describeAll = () =>
      [Container, Animation, Timeline, Tween].map((each) =>
        Object.getOwnPropertyDescriptors(each.prototype),
      );
    gsap.to({}, {}).kill();
    const [before, keys] = [describeAll(), Object.keys(gsap.globalTimeline)];
    const { app } = headlessApp();
    const bus = new EventBus();
    const child = new Container();
    for (let round = 0; round < 2; round++) {
      const loop = connect(app, bus, { gsap });
      const timer = after(app.stage.addChild(child), 100, () => {});
      child.removeFromParent();
      expect(timer.active).toBe(false);
      loop.dispose();
      expect(describeAll()).toEqual(before);
      expect(Object.keys(gsap.globalTimeline)).toEqual(keys);
      expect(app.ticker.count).toBe(0);
    }
  });

  test('a wrapper that other code adds later keeps working after the connection has ended', () => {
    const { addChild } = Container.prototype;
    const { loop, add } = connectedPixi();
    const wrapper = vi.spyOn(Container.prototype, 'addChild');
    loop.dispose();
    add();
    expect(wrapper).toHaveBeenCalledOnce();
    wrapper.mockRestore();
    connectedPixi().loop.dispose();
    expect(Container.prototype.addChild).toBe(addChild);
  });

  const { app } = headlessApp();
  const bus = new EventBus();
  test.each<[string, unknown[], string]>([
    ['no application', [undefined, bus], 'a Pixi Application'],
    ['a stage', [app.stage, bus], 'a Pixi Application'],
    ['an application before its init', [new Application(), bus], 'after await app.init()'],
    ['no bus', [app], 'an EventBus'],
    ['options that are null', [app, bus, null], 'an options object'],
    ['an unknown option', [app, bus, { step: 1 }], 'an option'],
    ['the module of GSAP', [app, bus, { gsap: { gsap } }], "import { gsap } from 'gsap'"],
    ['a fourth argument', [app, bus, {}, {}], 'no argument after the options'],
  ])('%s is a TypeError, and connects nothing', (_, args, message) => {
    const call = (): unknown => Reflect.apply(connect, undefined, args);
    expect(call).toThrow(TypeError);
    expect(call).toThrow(message);
    expect(app.ticker.count).toBe(0);
    expect(() => bagFor(app.stage)).toThrow('no bus is connected');
  });

  test('a third argument of bagFor is a TypeError', () => {
    expect(() => Reflect.apply(bagFor, undefined, [app.stage, bus, {}])).toThrow(TypeError);
  });
});
