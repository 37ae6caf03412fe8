// @vitest-environment happy-dom
/** Runs seeded random programs on a connected game, and compares each bag with a plain model. */
import { type Subscription, Tick } from 'knell';
import { bagFor } from 'knell/phaser';
import { after, pause, scaleTime } from 'knell/time';
import type { GameObjects, Scene, Tweens } from 'phaser';
import { describe, expect, test } from 'vitest';
import { EACH_PHASER, startConnected } from '../support/connected-phaser.js';
import { Ping, Pong } from '../support/fixtures.js';
import type { Phaser } from '../support/headless-phaser.js';

type Thing = GameObjects.GameObject & { list?: Thing[] };
type Node = Thing | Scene;

const PROGRAMS = Number(process.env.MODEL_RUNS ?? 100) / 10;
const STEPS = 150;
const FRAME_MS = 10;

async function runProgram(Phaser: Phaser, seed: number): Promise<void> {
  const { bus, game, scene: main, other, frames, connection } = await startConnected(Phaser);
  const random = new Phaser.Math.RandomDataGenerator([String(seed)]);
  const scenes = [main, other];
  game.anims.create({ key: 'idle', frames: [{ key: '__DEFAULT' }], duration: 1e9 });

  let things: Thing[] = [];
  let effects: { host: Node; factor: number | 'pause'; handle: Subscription }[] = [];
  const received = new Map<Thing, { pings: number; tickMs: number | undefined }>();
  const timers = new Map<Thing, { handle: Subscription; isExpected: boolean }>();
  const tweens = new Map<Thing, Tweens.Tween>();

  // The model reads Phaser's lists of children, which the binding never does.
  const isScene = (node: Node): node is Scene => node instanceof Phaser.Scene;
  const ofType = (...types: string[]) => things.filter(({ type }) => types.includes(type));
  const parentOf = (thing: Thing): Node =>
    [...ofType('Container'), ...ofType('Layer')].find(({ list }) => list!.includes(thing)) ??
    scenes.find(({ children }) => children.exists(thing)) ??
    thing.scene;
  const pathOf = (node: Node): Node[] =>
    isScene(node) ? [node] : [node, ...pathOf(parentOf(node))];
  const within = (node: Node) => things.filter((thing) => pathOf(thing).includes(node));

  function model(thing: Thing) {
    const path = pathOf(thing);
    const factors = effects.filter(({ host }) => path.includes(host)).map(({ factor }) => factor);
    const rate = factors.reduce<number>((all, each) => (each === 'pause' ? 0 : all * each), 1);
    const listens = !factors.includes('pause') && (path.at(-1) as Scene).sys.isActive();
    return { rate, listens, isActive: path.every((node) => isScene(node) || node.active) };
  }

  function expectLeaving(thing: Thing): void {
    if (!thing.active) return;
    for (const each of within(thing)) if (timers.has(each)) timers.get(each)!.isExpected = false;
  }

  function end(node: Node, action: () => void): void {
    const ended = within(node);
    action();
    const gone = things.filter((thing) => ended.includes(thing) || !thing.scene);
    for (const thing of gone) expect(timers.get(thing)?.handle.active).not.toBe(true);
    things = things.filter((thing) => !gone.includes(thing));
    effects = effects.filter(({ host }) => host !== node && !gone.includes(host as Thing));
  }

  function create(): void {
    const scene = random.pick(scenes);
    const thing = random.pick<() => unknown>([
      () => scene.add.sprite(0, 0, '__DEFAULT').play('idle'),
      () => scene.make.image({ key: '__DEFAULT', add: false }),
      () => scene.add.container(),
      () => scene.make.container({ add: false }),
      () => scene.add.layer(),
    ])() as Thing;
    things.push(thing);
    if (random.frac() < 0.5)
      tweens.set(thing, scene.tweens.add({ targets: thing, alpha: 0, repeat: -1 }));
  }

  /** Moves an object into a container or a layer of the right kind, if there is one. */
  const moveInto = (type: string, move: (to: never, thing: Thing) => unknown) => (thing: Thing) => {
    const choices = ofType(type).filter((to) => !pathOf(to).includes(thing));
    if (choices.length > 0 && thing.type !== 'Layer') move(random.pick(choices) as never, thing);
  };

  function addEffect(host: Node): void {
    const factor = random.pick<number | 'pause'>(['pause', 'pause', 0, 0.5, 2]);
    effects.push({
      host,
      factor,
      handle: factor === 'pause' ? pause(host) : scaleTime(host, factor),
    });
  }

  function subscribe(thing: Thing): void {
    if (!received.has(thing)) {
      received.set(thing, { pings: 0, tickMs: undefined });
      bagFor(thing)
        .on(Ping, () => received.get(thing)!.pings++)
        .on(Tick, ({ deltaMs }) => (received.get(thing)!.tickMs = deltaMs));
    }
    timers.set(thing, { handle: after(thing, 1e9, () => {}), isExpected: true });
  }

  const actions: Record<string, [weight: number, act: (thing: Thing) => unknown]> = {
    create: [5, create],
    subscribe: [6, subscribe],
    add: [5, moveInto('Container', (to: GameObjects.Container, thing) => to.add(thing))],
    addAt: [1, moveInto('Container', (to: GameObjects.Container, thing) => to.addAt([thing], 0))],
    replace: [
      1,
      moveInto(
        'Container',
        (to: GameObjects.Container, thing) =>
          to.length > 0 && !to.exists(thing) && to.replace(to.list[0]!, thing),
      ),
    ],
    addToLayer: [2, moveInto('Layer', (to: GameObjects.Layer, thing) => to.add(thing))],
    addToList: [1, moveInto('Layer', (to, thing) => thing.addToDisplayList(to))],
    addToScene: [1, (thing) => thing.parentContainer ?? random.pick(scenes).children.add(thing)],
    remove: [2, (thing) => thing.parentContainer?.remove(thing) ?? thing.removeFromDisplayList()],
    removeAll: [1, (thing) => thing.list && (thing as GameObjects.Container).removeAll()],
    reorder: [1, (thing) => thing.parentContainer?.bringToTop(thing)],
    deactivate: [2, (thing) => [expectLeaving(thing), (thing.active = false)]],
    activate: [4, (thing) => thing.setActive(true)],
    addEffect: [3, (thing) => addEffect(random.frac() < 0.2 ? thing.scene : thing)],
    endEffect: [
      3,
      () => effects.splice(random.between(0, effects.length - 1), 1)[0]?.handle.dispose(),
    ],
    destroy: [1, (thing) => end(thing, () => thing.destroy())],
    toggleScene: [1, () => (other.sys.isActive() ? other.sys.pause() : other.sys.resume())],
  };
  const names = Object.entries(actions).flatMap(([name, [weight]]) =>
    Array<string>(weight).fill(name),
  );

  const places = [
    (act: () => void) => act(),
    (act: () => void) => [bus.once(Pong, act), bus.emit(new Pong())],
    (act: () => void) => after(bus.bag(), 0, act),
    (act: () => void) => main.tweens.addCounter({ duration: 1, onStart: act }),
  ];

  const playedMs = (thing: Thing) => ({
    tween: tweens.get(thing)?.totalElapsed ?? 0,
    animation: (thing as GameObjects.Sprite).anims?.accumulator ?? 0,
  });

  function expectAsModeled(label: string): void {
    const before = things.map(playedMs);
    for (const each of received.values()) Object.assign(each, { pings: 0, tickMs: undefined });
    frames();
    bus.emit(new Ping());
    things.forEach((thing, index) => {
      const { rate, listens, isActive } = model(thing);
      const played = playedMs(thing);
      const { sys } = thing.scene;
      const hasTween = sys.isActive() && tweens.get(thing)?.isDestroyed() === false;
      const isAnimated = sys.isActive() && thing.active && sys.updateList.isActive(thing);
      const hears = received.has(thing) && listens;
      const actual = {
        pings: received.get(thing)?.pings ?? 0,
        tickMs: received.get(thing)?.tickMs,
        timer: timers.get(thing)?.handle.active,
        tweenMs: played.tween - before[index]!.tween,
        animationMs: played.animation - before[index]!.animation,
      };
      expect(actual, `${label}, ${thing.type} ${index}`).toEqual({
        pings: hears ? 1 : 0,
        tickMs: hears && isActive ? FRAME_MS * rate : undefined,
        timer: timers.get(thing)?.isExpected,
        tweenMs: hasTween ? FRAME_MS * rate : 0,
        animationMs: isAnimated ? FRAME_MS * rate : 0,
      });
    });
  }

  for (let step = 0; step < STEPS; step++) {
    const name = things.length === 0 ? 'create' : random.pick(names);
    if (random.frac() < 0.01) end(other, () => game.scene.start('other'));
    else random.pick(places)(() => actions[name]![1](random.pick(things)));
    // The action runs in the first frame at the latest, and a tween starts in the next.
    frames(2);
    expectAsModeled(`seed ${seed}, step ${step}, ${name}`);
  }
  connection.dispose();
}

describe.each(EACH_PHASER)('Phaser %s', (_, Phaser) => {
  test('bags, timers, tweens and animations do what a model of the rules says', async () => {
    expect.hasAssertions();
    for (let seed = 0; seed < PROGRAMS; seed++) await runProgram(Phaser, seed);
  });
});
