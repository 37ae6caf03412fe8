import '../support/headless-pixi.js';
import { Destroyed, EventBus, Tick } from 'knell';
import { bagFor } from 'knell/pixi';
import { after, script, until } from 'knell/time';
import { Container, GraphicsContext, Sprite, Texture } from 'pixi.js';
import { afterEach, expect, test, vi } from 'vitest';
import { failWith, Hit, Ping, recorder } from '../support/fixtures.js';
import { hasFastFields, isFreed, withEachFieldCount } from '../support/memory.js';

afterEach(() => void vi.unstubAllGlobals());

test('what targets a destroyed sprite or is retained for it ends, and the sprite is freed', async () => {
  const bus = new EventBus();
  const hud = bus.bag();
  const freed = await isFreed(() => {
    const sprite = new Sprite();
    bagFor(sprite, bus);
    hud.on(Hit, console.log, { target: sprite, filter: Number.isNaN });
    bus.retain(new Hit(sprite));
    sprite.destroy();
    return sprite;
  });
  expect([hud.size, bus.retained(Hit), freed]).toEqual([0, undefined, true]);
});

test('the cleanups run, then Destroyed is emitted once, and then the target is dropped', () => {
  const [bus, sprite] = [new EventBus(), new Sprite()];
  const { log, note } = recorder();
  bagFor(sprite, bus)
    .on(Destroyed, note('its own'))
    .add(note('cleanup'))
    .add(() => sprite.destroy());
  bus.on(Destroyed, note('aimed'), { target: sprite });
  sprite.destroy();
  sprite.destroy();
  expect([log, bus.listenerCount()]).toEqual([['cleanup', 'aimed'], 0]);
});

test.each([0, 1, 2])('with its bag disposed and %i made anew, Destroyed waits for Pixi', (anew) => {
  const [bus, sprite, ended] = [new EventBus(), new Sprite(), vi.fn()];
  bus.on(Destroyed, ended);
  bagFor(sprite, bus).dispose();
  if (anew > 1) bagFor(sprite, bus).dispose();
  if (anew > 0) bagFor(sprite, bus).on(Ping, () => {});
  expect(ended).not.toHaveBeenCalled();
  sprite.destroy();
  expect([ended.mock.calls.length, bus.listenerCount(Ping)]).toEqual([1, 0]);
});

test('a bag that a cleanup makes anew ends with the sprite', () => {
  const [bus, sprite] = [new EventBus(), new Sprite()];
  bagFor(sprite, bus)
    .add(() => bagFor(sprite, bus).on(Ping, () => {}))
    .dispose();
  expect(bus.listenerCount()).toBe(1);
  sprite.destroy();
  expect(bus.listenerCount()).toBe(0);
});

test('each bus that the sprite had a bag on is told', () => {
  const [sprite, ended] = [new Sprite(), vi.fn()];
  const buses = [new EventBus(), new EventBus()];
  for (const bus of buses) bagFor(sprite, bus).dispose();
  for (const bus of buses) bus.on(Destroyed, ended);
  sprite.destroy();
  expect(ended).toHaveBeenCalledTimes(buses.length);
});

test('a pooled sprite does not keep a bus on which its bag was disposed', async () => {
  const sprite = new Sprite();
  const freed = await isFreed(() => {
    const bus = new EventBus();
    bagFor(sprite, bus).dispose();
    return bus;
  });
  expect(freed).toBe(true);
  expect(() => sprite.destroy()).not.toThrow();
});

test.each([
  ['dying', 'destroyed'],
  ['dying', 'removed'],
  ['dying', 'childRemoved'],
  ['parent', 'childRemoved'],
  ['child', 'removed'],
] as const)(
  "when an earlier listener on the %s one's %s emits, no handler, timer or script of the bag runs",
  (who, name) => {
    const bus = new EventBus();
    const parent = new Container();
    const dying = parent.addChild(new Container());
    const child = dying.addChild(new Container());
    const { log, note } = recorder();
    ({ parent, dying, child })[who].on(name, () => [log.push(name), bus.emit(new Tick(1))]);
    const bag = bagFor(dying, bus).on(Tick, note('handler'));
    after(bag, 1, note('timer'));
    script(bag.child(), function* () {
      yield* until(Tick);
      log.push('script');
    });
    dying.destroy({ children: true });
    expect(log).toEqual([name]);
  },
);

test('a cleanup and a handler of Destroyed can read the position, and find it out of its parent', () => {
  const [bus, parent] = [new EventBus(), new Container()];
  const sprite = parent.addChild(new Sprite({ x: 7 }));
  const seen: unknown[] = [];
  const look = () => seen.push([sprite.x, sprite.destroyed, parent.children.length]);
  bagFor(sprite, bus).add(look);
  bus.on(Destroyed, look);
  sprite.destroy();
  expect(seen).toEqual(Array(2).fill([7, true, 0]));
});

test('an override of destroy is heard until it calls super', () => {
  const [bus, heard] = [new EventBus(), vi.fn()];
  class Knight extends Container {
    override destroy() {
      bus.emit(new Hit(this));
      super.destroy();
    }
  }
  const bag = bagFor(new Knight(), bus).onSelf(Hit, heard);
  bag.owner.destroy();
  expect([heard.mock.calls.length, bag.disposed]).toEqual([1, true]);
});

test('leaving its parent, or losing its children or listeners, does not cut the tie', () => {
  const sprite = new Container().addChild(new Container());
  const child = sprite.addChild(new Sprite());
  const bag = bagFor(sprite, new EventBus());
  sprite.removeFromParent();
  sprite.removeAllListeners();
  expect([sprite.removeChildren()[0] === child, sprite.parent, bag.listening]).toEqual([
    true,
    null,
    true,
  ]);
  sprite.destroy();
  expect(bag.disposed).toBe(true);
});

test("it ends at Pixi's event if destroy takes no other step that is known", () => {
  const sprite = new Sprite();
  const bag = bagFor(sprite, new EventBus());
  sprite.removeFromParent = () => {};
  sprite.destroy();
  expect(bag.disposed).toBe(true);
});

test('a handler of Destroyed that throws is reported, and the target is still dropped', () => {
  const reportError = vi.fn();
  vi.stubGlobal('reportError', reportError);
  const [bus, sprite] = [new EventBus(), new Sprite()];
  bagFor(sprite, bus);
  bus.on(Destroyed, failWith('oops'), { target: sprite });
  sprite.destroy();
  expect([reportError.mock.calls, bus.listenerCount(), sprite.texture]).toEqual([
    [['oops']],
    0,
    null,
  ]);
});

test('a container that was destroyed unseen has one disposed bag, and no Destroyed', () => {
  const [bus, sprite, ended] = [new EventBus(), new Sprite(), vi.fn()];
  bus.on(Destroyed, ended);
  sprite.destroy();
  expect(bagFor(sprite, bus)).toBe(bagFor(sprite, bus));
  expect(ended).not.toHaveBeenCalled();
});

test('a texture is refused', () => {
  for (const wrong of [new Texture(), Texture.EMPTY.source, new GraphicsContext()]) {
    expect(() => bagFor(wrong as never, new EventBus())).toThrow('a Pixi Container');
  }
});

test('a sprite stays a fast object for V8, whatever its number of fields', () => {
  const bus = new EventBus();
  const objects = withEachFieldCount(() => new Sprite());
  for (const object of objects) bagFor(object, bus).onSelf(Hit, () => {});
  expect(objects.map(hasFastFields)).toEqual(objects.map(() => true));
});

test('an independent child of a paused sprite receives nothing while Pixi takes it apart', () => {
  const [bus, sprite, handler] = [new EventBus(), new Container().addChild(new Sprite()), vi.fn()];
  const bag = bagFor(sprite, bus);
  bag.child(sprite, { independent: true }).on(Ping, handler);
  bag.disable();
  bus.emit(new Ping());
  const emitPing = vi.fn(() => bus.emit(new Ping()));
  sprite.on('removed', emitPing).destroy();
  expect([handler.mock.calls.length, emitPing.mock.calls.length]).toEqual([1, 1]);
});
