import { Destroyed, EventBus, Tick } from 'knell';
import { defineEngine, defineTweens } from 'knell/extend';
import {
  after,
  createLoop,
  every,
  own,
  pause,
  scaleTime,
  script,
  sleep,
  type Wait,
  wait,
  waitFor,
} from 'knell/time';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { failWith, Hit, nextTask, Ping } from '../support/fixtures.js';
import { bagFor, connected, Thing, toy } from './extend-toy.js';

describe('the bus is optional', () => {
  test('with one connection, even before the object is added', () => {
    const { bus } = connected();
    const thing = new Thing();
    expect(bagFor(thing)).toBe(bagFor(thing, bus));
    expect(bagFor(thing).listening).toBe(true);
  });

  test('with no connection, bagFor and a timer name the remedy', () => {
    expect(() => bagFor(new Thing())).toThrow('Call connect');
    expect(() => after(new Thing(), 1, () => {})).toThrow('after a call of connect');
  });

  test("with two buses, the object's stage or its earlier bag decides", () => {
    const [first, second] = [connected(), connected()];
    const [added, named] = [new Thing(new Thing(second.stage)), new Thing()];
    expect(bagFor(added)).toBe(bagFor(added, second.bus));
    expect(bagFor(named, first.bus)).toBe(bagFor(named));
    expect(() => bagFor(new Thing())).toThrow('which of 2 connected buses');
  });
});

describe("a bag's parent", () => {
  test("is the bag of the object's parent, through objects that have no bag", () => {
    const { stage } = connected();
    const level = new Thing(stage);
    const bag = bagFor(new Thing(new Thing(level)));
    pause(level);
    expect(bag.listening).toBe(false);
  });

  test('follows a move, which is not leaving', () => {
    const { stage } = connected();
    const [paused, thing] = [new Thing(stage), new Thing(stage)];
    const timer = after(thing, 10, () => {});
    pause(paused);
    toy.beginMove(thing);
    thing.remove();
    thing.addTo(paused);
    toy.endMove(thing);
    expect(bagFor(thing).listening).toBe(false);
    expect(timer.active).toBe(true);
  });

  test('is right for an object that gets its first bag during a move', () => {
    const { stage } = connected();
    const thing = new Thing();
    toy.beginMove(thing);
    expect(toy.isWatched(thing)).toBe(false);
    const bag = bagFor(thing.addTo(stage));
    toy.endMove(thing);
    thing.remove();
    expect(bag.listening).toBe(false);
  });

  test.each(['bagFor', 'moveTo'])('that %s gives takes only that bag out of the tree', (how) => {
    const { bus, stage } = connected();
    const panel = new Thing(stage);
    const childBag = bagFor(new Thing(panel));
    const parentBag = bus.bag();
    const bag = how === 'bagFor' ? bagFor(panel, parentBag) : bagFor(panel).moveTo(parentBag);
    panel.remove();
    expect(bag.listening).toBe(true);
    expect(childBag.listening).toBe(false);
    panel.addTo(stage);
    parentBag.disable();
    expect(childBag.listening).toBe(false);
  });

  test('is decided by the first call of bagFor, and not by the use as a host', () => {
    const { bus, stage } = connected();
    const [decided, host] = [new Thing(stage), new Thing(stage)];
    const parentBag = bus.bag();
    parentBag.disable();
    bagFor(decided);
    after(host, 1, () => {});
    expect(bagFor(decided, parentBag).listening).toBe(true);
    expect(bagFor(host, parentBag).listening).toBe(false);
  });

  test('is found again for a new bag after a pool has disposed the old one', () => {
    const { stage } = connected();
    const thing = new Thing(stage);
    bagFor(thing).dispose();
    thing.remove();
    expect(bagFor(thing).listening).toBe(false);
    thing.addTo(stage);
    pause(stage);
    expect(bagFor(thing).listening).toBe(false);
  });

  test('is adopted for a bag that is older than the connection', () => {
    const bus = new EventBus();
    const thing = new Thing(new Thing());
    const bag = bagFor(thing, bus)
      .child()
      .on(Ping, () => {});
    connected(bus);
    pause(thing.parent!);
    expect(bag.listening).toBe(false);
  });

  test('that has no bag of its own emits no Destroyed', () => {
    const { bus, stage, log } = connected();
    const thing = new Thing(new Thing(stage));
    const parent = thing.parent!;
    bagFor(thing);
    bus.on(Destroyed, ({ target }) => log.push(target));
    thing.destroy();
    parent.destroy();
    expect(log).toEqual([thing]);
  });
});

describe('off stage', () => {
  test('subscriptions, listeners and endless timers pause until the object returns', () => {
    const { bus, stage, log, note, tick } = connected();
    const [screen, source] = [new Thing(stage), new Thing()];
    const thing = new Thing(screen);
    bagFor(thing).on(Ping, note('ping')).listen(source, 'a', note('listener'));
    every(thing, 10, note('timer'));
    const act = () => [bus.emit(new Ping()), source.emit(), tick(10)];
    screen.remove();
    act();
    expect(log).toEqual([]);
    expect(bagFor(thing).enabled).toBe(true);
    screen.addTo(stage);
    act();
    expect(log).toEqual(['ping', 'listener', 'timer']);
  });

  test('an independent child goes on, with its timers', () => {
    const { stage, log, note, tick } = connected();
    const thing = new Thing(stage);
    after(bagFor(thing).child(thing, { independent: true }), 10, note('respawn'));
    thing.remove();
    tick(10);
    expect(log).toEqual(['respawn']);
  });

  test('an object that was on stage returns only when it reaches the stage', () => {
    const { stage } = connected();
    const [thing, newScreen] = [new Thing(stage), new Thing()];
    const bag = bagFor(thing);
    thing.addTo(newScreen);
    expect(bag.listening).toBe(false);
    newScreen.addTo(stage);
    expect(bag.listening).toBe(true);
  });

  test('in a tree that was never on stage, a move is not leaving and any parent brings it back', () => {
    connected();
    const thing = new Thing(new Thing());
    const timer = after(thing, 10, () => {});
    thing.addTo(new Thing());
    expect(timer.active).toBe(true);
    thing.remove();
    expect(bagFor(thing).listening).toBe(false);
    thing.addTo(new Thing());
    expect(bagFor(thing).listening).toBe(true);
  });

  test('nothing resumes for a moment when an object is taken out of a removed screen', () => {
    const { stage } = connected();
    const screen = new Thing(stage);
    const thing = new Thing(screen);
    const start = vi.fn();
    bagFor(thing).whileListening(start);
    screen.remove();
    thing.remove();
    expect(start).toHaveBeenCalledOnce();
  });
});

describe('an inactive object and its children', () => {
  test('get no tick and no endless timer, but get other events and listeners', () => {
    const { bus, stage, log, note, tick } = connected();
    class FixedTick extends Tick {}
    const [group, source] = [new Thing(stage), new Thing()];
    const bag = bagFor(new Thing(group));
    bag.on(Tick, note('tick')).on(FixedTick, note('fixed')).once(Ping, note('ping'));
    bag.onSelf(Hit, note('hit')).listen(source, 'a', note('listener'));
    bag.whileListening(() => note('stopped'));
    every(bag, 10, note('timer'));
    group.setActive(false);
    for (const event of [new FixedTick(10), new Ping(), new Hit(bag.owner)]) bus.emit(event);
    source.emit();
    expect(log.splice(0)).toEqual(['ping', 'hit', 'listener']);
    expect(bag.listening).toBe(true);
    group.setActive(true);
    tick(10);
    expect(log).toEqual(['tick', 'timer']);
  });
});

describe.each<[string, (thing: Thing) => void]>([
  ['removing', (thing) => thing.remove()],
  ['deactivating', (thing) => thing.setActive(false)],
])('%s an object', (_, leave) => {
  test('ends what was under way in it, its child bags and its children', async () => {
    const { bus, stage } = connected();
    const thing = new Thing(stage);
    const other = bus.bag();
    const tween = { stop: vi.fn(), isDone: () => false };
    own(thing, tween);
    const handles = [
      after(bagFor(thing).child(), 10, () => {}),
      every(new Thing(thing), 10, () => {}, { count: 2 }),
      script(thing, () => sleep(10)),
      script(thing, async ({ wait }) => await wait(10)),
      pause(other, { while: thing }),
      scaleTime(thing, 0, { forMs: 10 }),
    ];
    const promises = [wait(thing, 10), bagFor(thing).next(Ping)];
    leave(thing);
    expect(handles.filter((handle) => handle.active)).toEqual([]);
    expect(tween.stop).toHaveBeenCalledOnce();
    for (const promise of promises) await expect(promise).rejects.toThrow('left the stage');
  });

  test('keeps its untimed pause, and pauses an endless thing that it owns', () => {
    const { stage } = connected();
    const thing = new Thing(stage);
    const loop = { stop: vi.fn(), pause: vi.fn(), resume: vi.fn() };
    own(thing, loop);
    leave(thing);
    expect(loop.pause).toHaveBeenCalledOnce();
    expect(loop.stop).not.toHaveBeenCalled();
    const other = new Thing(stage);
    const handle = pause(other);
    leave(other);
    expect(handle.active).toBe(true);
  });

  test('lets what is started afterwards run as usual', async () => {
    const { bus, stage, log, note, tick } = connected();
    const thing = new Thing(stage);
    bagFor(thing);
    leave(thing);
    after(thing, 10, note('timer'));
    const promises = [wait(thing, 10), wait(thing, Ping)];
    await nextTask();
    tick(10);
    bus.emit(new Ping());
    await Promise.all(promises);
    expect(log).toEqual(['timer']);
  });

  test('ends its async handler with no error', async () => {
    const onError = vi.fn();
    const { bus, stage } = connected(new EventBus({ onError }));
    const thing = new Thing(stage);
    bagFor(thing).on(Ping, () => wait(thing, 10));
    bus.emit(new Ping());
    leave(thing);
    await nextTask();
    expect(onError).not.toHaveBeenCalled();
  });

  test("aborts another host's wait for its event", async () => {
    const { stage } = connected();
    const thing = new Thing(stage);
    const promise = wait(stage, thing, 'done');
    leave(thing);
    await expect(promise).rejects.toThrow('its source left the stage');
    expect(thing.listeners.size).toBe(0);
  });
});

describe('destroying an object that the user gave no bag', () => {
  test('aborts the waits for it, also those that begin later', async () => {
    const { stage } = connected();
    const thing = new Thing(stage);
    const waitForIt = () => [wait(stage, thing, 'done'), wait(stage, Hit, { target: thing })];
    const earlier = waitForIt();
    thing.destroy();
    const results = await Promise.allSettled([...earlier, ...waitForIt()]);
    expect(results.filter(({ status }) => status === 'rejected')).toHaveLength(4);
  });

  test('does not abort a wait for the event of its destruction', async () => {
    const { stage } = connected();
    const thing = new Thing(stage);
    const promise = wait(stage, thing, 'destroyed');
    thing.destroy();
    thing.emit('gone');
    expect(await promise).toBe('gone');
  });

  test('ends the child that renew keeps for it', () => {
    const { bus, stage } = connected();
    const thing = new Thing(stage);
    const child = bus.bag().renew(thing);
    thing.destroy();
    expect(child.disposed).toBe(true);
  });
});

test("a cleanup's error reaches onError when the engine destroys the object", () => {
  const onError = vi.fn();
  const { stage } = connected(new EventBus({ onError }));
  const thing = new Thing(stage);
  bagFor(thing).add(failWith('cleanup'));
  thing.destroy();
  expect(onError).toHaveBeenCalledExactlyOnceWith(
    'cleanup',
    expect.objectContaining({ owner: thing }),
  );
});

test('rateOf gives the pause and scale of the nearest bag, and ignores leaving', () => {
  const { stage } = connected();
  const level = new Thing(stage);
  const thing = new Thing(level);
  expect(toy.rateOf(new Thing())).toBe(1);
  scaleTime(level, 0.5);
  level.remove();
  expect(toy.rateOf(thing)).toBe(0.5);
  pause(level);
  expect(toy.rateOf(thing)).toBe(0);
});

describe('a connection', () => {
  test('shares its ticks with the other connections of its bus', () => {
    const { bus, loop, log } = connected();
    const hud = connected(bus).loop;
    bus.on(Tick, ({ deltaMs }) => log.push(deltaMs));
    for (const ms of [1, 2]) for (const each of [loop, hud]) each.frame(ms);
    loop.dispose();
    hud.frame(3);
    expect(log).toEqual([1, 2, 3]);
  });

  test('ends when its stage is destroyed', () => {
    const { stage, loop } = connected();
    stage.destroy();
    expect(loop.active).toBe(false);
    expect(() => bagFor(new Thing())).toThrow('no bus is connected');
    expect(() => toy.connect(stage, new EventBus())).toThrow('has not been destroyed');
  });

  test('that has ended leaves each bag to behave as without one, from its next move', () => {
    const { bus, stage, loop } = connected();
    const [removed, pooled] = [new Thing(stage), new Thing(stage)];
    const bags = [bagFor(removed), bagFor(pooled)];
    pooled.remove();
    loop.dispose();
    removed.remove();
    pooled.addTo(stage);
    bagFor(stage, bus).disable();
    expect(bags.filter((bag) => bag.listening)).toHaveLength(2);
  });

  test('is not made if an argument is wrong', () => {
    expect(() => toy.connect({} as never, new EventBus())).toThrow('an object of this engine');
    expect(() => toy.connect(new Thing(), {} as never)).toThrow('an EventBus');
    expect(() => toy.connect(new Thing(), new EventBus(), { stepMs: 0 })).toThrow('stepMs');
    expect(() => bagFor(new Thing())).toThrow('no bus is connected');
  });

  test('does not make its objects hosts of a wait on another bus', async () => {
    const { stage } = connected();
    const thing = new Thing(stage);
    const promise = wait(new EventBus().bag(), thing, 'done');
    expect(toy.isWatched(thing)).toBe(false);
    thing.emit(1);
    expect(await promise).toBe(1);
  });
});

test('defineEngine and defineTweens refuse a wrong argument', () => {
  expect(() => defineEngine({ watch() {} } as never)).toThrow('an adapter with isObject');
  expect(() => defineTweens({} as never)).toThrow('a function that returns an adapter');
});

test('defineTweens teaches own another library', () => {
  class Jingle {
    speed = 2;
    isSilent = false;
  }
  defineTweens((value) =>
    value instanceof Jingle
      ? {
          name: 'Jingle',
          stop: () => void (value.isSilent = true),
          getSpeed: () => value.speed,
          setSpeed: (speed) => void (value.speed = speed),
        }
      : undefined,
  );
  const bag = new EventBus().bag();
  const jingle = own(bag, new Jingle() as never) as Jingle;
  bag.timeScale = 0.5;
  expect(jingle.speed).toBe(1);
  bag.dispose();
  expect(jingle.isSilent).toBe(true);
});

describe('a wait for an event whose target leaves', () => {
  function waiting() {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const setUp = connected();
    const thing = new Thing(setUp.stage);
    const promises = [1, 2].map(() => wait(setUp.stage, Hit, { target: thing }));
    thing.remove();
    return { ...setUp, thing, warn, both: Promise.all(promises) };
  }

  test('still gets the event, and leaves nothing behind', async () => {
    const { bus, thing, both } = waiting();
    bus.emit(new Hit(thing));
    expect(await both).toHaveLength(2);
    expect(bus.listenerCount()).toBe(0);
  });

  test('warns once if the target stays away for five seconds', () => {
    const { stage, thing, tick, warn } = waiting();
    thing.addTo(stage);
    tick(5000);
    expect(warn).not.toHaveBeenCalled();
    thing.remove();
    tick(5000);
    expect(warn).toHaveBeenCalledExactlyOnceWith(
      expect.stringContaining('its target, Thing, left'),
    );
  });

  test("goes on quietly if a pool disposes the target's bag", () => {
    const { thing, tick, warn } = waiting();
    bagFor(thing).dispose();
    tick(5000);
    expect(warn).not.toHaveBeenCalled();
  });
});

describe("an object's bag and a disposed bag", () => {
  test.each([false, true])(
    'a disposed parent gives a disposed bag (used as a host: %s)',
    (isHost) => {
      const { bus, stage } = connected();
      const [thing, parent] = [new Thing(stage), bus.bag()];
      if (isHost) after(thing, 1, () => {});
      parent.dispose();
      expect(bagFor(thing, parent).disposed).toBe(true);
      expect(bagFor(new Thing(stage)).moveTo(parent).disposed).toBe(true);
    },
  );

  test("moving the object's old bag leaves its new bag in the tree", () => {
    const { bus, stage } = connected();
    const thing = new Thing(stage);
    const old = bagFor(thing);
    old.dispose();
    const bag = bagFor(thing);
    old.moveTo(bus);
    thing.remove();
    expect(bag.listening).toBe(false);
  });
});

test('an empty bag from before the connection follows the tree', () => {
  const bus = new EventBus();
  const stage = new Thing();
  const bag = bagFor(new Thing(new Thing(stage)), bus);
  onTestFinished(toy.connect(stage, bus).dispose);
  pause(stage);
  expect(bag.listening).toBe(false);
});

test("a connection that a handler makes keeps the first one's fixed step, and adds no tick", () => {
  const bus = new EventBus();
  const loops = [toy.connect(new Thing(), bus, { stepMs: 10 })];
  onTestFinished(() => loops.forEach((loop) => loop.dispose()));
  const deltas: number[] = [];
  bus.on(Tick, ({ deltaMs }) => deltas.push(deltaMs));
  bus.once(Tick, () => loops.push(toy.connect(new Thing(), bus)));
  for (const loop of loops) loop.frame(20);
  loops[1]!.frame(20);
  expect(deltas).toEqual([10, 10, 10, 10]);
});

test('leaving ends the timers of the objects below a bag that was given this parent', () => {
  const { stage } = connected();
  const [enemy, bar] = [new Thing(stage), new Thing(stage)];
  bagFor(bar, bagFor(enemy));
  const timer = after(new Thing(bar), 10, () => {});
  enemy.remove();
  expect(timer.active).toBe(false);
});

test.each<[string, (piece: Thing) => Wait<unknown>]>([
  ['its wait', (piece) => waitFor(wait(piece, 300))],
  ['its event', (piece) => waitFor(piece, 'popped')],
])('a generator that waits for a piece by %s reports that the piece left', async (_, waitOn) => {
  const onError = vi.fn();
  const { stage } = connected(new EventBus({ onError }));
  const piece = new Thing(stage);
  script(stage, () => waitOn(piece));
  piece.remove();
  await nextTask();
  expect(onError.mock.calls[0]![0].message).toContain('left the stage');
});

test("an async handler in a child bag ends with no error when the bag's owner leaves", async () => {
  const onError = vi.fn();
  const { bus, stage } = connected(new EventBus({ onError }));
  const thing = new Thing(stage);
  bagFor(thing)
    .renew('life')
    .on(Ping, () => wait(thing, 10));
  bus.emit(new Ping());
  thing.remove();
  await nextTask();
  expect(onError).not.toHaveBeenCalled();
});

test('a loop that was left beside a connection keeps its fixed step, and adds no tick', () => {
  const bus = new EventBus();
  const older = createLoop(bus, { stepMs: 10 });
  const { loop, log } = connected(bus);
  bus.on(Tick, ({ deltaMs }) => log.push(deltaMs));
  older.frame(20);
  loop.frame(20);
  expect(log).toEqual([10, 10]);
});

test('asking for a bag while an ancestor is being moved does not make that ancestor leave', () => {
  const { stage } = connected();
  const panel = new Thing(stage);
  const timer = after(panel, 10, () => {});
  toy.beginMove(panel);
  panel.remove();
  const bag = bagFor(new Thing(panel));
  panel.addTo(stage);
  toy.endMove(panel);
  expect(timer.active).toBe(true);
  expect(bag.listening).toBe(true);
});

test('a bag that was given a parent keeps it after the connection has ended', () => {
  const { bus, stage, loop } = connected();
  const [thing, parent] = [new Thing(stage), bus.bag()];
  const bag = bagFor(thing, parent);
  loop.dispose();
  thing.remove();
  parent.disable();
  expect(bag.listening).toBe(false);
});
