import { Entity, EventBus, Tick } from 'knell';
import { Profiler } from 'knell/profiler';
import { after, own, script, sleep, waitFor } from 'knell/time';
import { expect, test } from 'vitest';
import { Button, Fade, lineOf, thisLine } from '../inspector/external.js';
import { nextTask, Ping, Pong } from '../support/fixtures.js';
import { useClock } from './clock.js';

const { spend } = useClock();

class Hud extends Entity {
  layout() {
    spend(2);
    this.bus.emit(new Pong());
    spend(1);
  }
}

function profiled(options?: ConstructorParameters<typeof Profiler>[1]) {
  const bus = new EventBus();
  return { bus, profiler: new Profiler(bus, options), hud: new Hud(bus), button: new Button() };
}

const handlersOf = ({ handlers }: ReturnType<Profiler['endFrame']>['within']) =>
  handlers.map(({ name, event, calls, selfMs }) => `${name} on ${event}: ${calls}, ${selfMs} ms`);

test('a listener that is called outside any emit is timed, and is not counted as an emit', () => {
  const { bus, profiler, hud, button } = profiled();
  hud.subscriptions.listen(button, 'resize', hud.layout);
  bus.on(Pong, () => spend(10));
  button.emit('resize');
  spend(100);
  button.emit('resize');
  profiler.beginFrame();
  const { between, within } = profiler.endFrame();
  expect(between).toMatchObject({ dispatchMs: 26, emits: 2, deliveries: 4 });
  expect(between.events).toEqual([
    { name: 'Pong', emits: 2, deliveries: 2, unheard: 0, selfMs: 20 },
    { name: '(listener) resize', emits: 0, deliveries: 2, unheard: 0, selfMs: 6 },
  ]);
  expect(handlersOf(between)[1]).toBe('Hud.layout on (listener) resize: 2, 6 ms');
  expect(within.events).toEqual([]);
});

test('a listener that runs inside a handler takes none of its time or calls', () => {
  const { bus, profiler, hud, button } = profiled();
  const name = Symbol('press');
  hud.subscriptions.listen(button, name, hud.layout, { once: true });
  bus.on(Ping, function press() {
    spend(5);
    button.emit(name);
    spend(5);
  });
  bus.emit(new Ping());
  expect(handlersOf(profiler.endFrame())).toEqual([
    'press on Ping: 1, 10 ms',
    'Hud.layout on (listener) Symbol(press): 1, 3 ms',
  ]);
  const slices = profiler.toTrace().traceEvents.filter(({ ph }) => ph === 'X');
  expect(slices.map(({ name: slice, dur }) => `${slice} ${dur! / 1000}`)).toEqual([
    'Frame 13',
    'Ping 13',
    'press 13',
    '(listener) Symbol(press) 3',
    'Hud.layout 3',
    'Pong 0',
  ]);
});

test('a listener that makes its source call it again is timed to its end', () => {
  const { profiler, hud, button } = profiled();
  hud.subscriptions.listen(button, 'count', function count(left: number) {
    if (left > 0) button.emit('count', left - 1);
    spend(1);
  });
  button.emit('count', 2);
  expect(handlersOf(profiler.endFrame())).toEqual(['Hud.count on (listener) count: 3, 3 ms']);
});

test('a listener may end a frame, throw, or replace the profiler', () => {
  const bus = new EventBus({ onError() {} });
  let profiler = new Profiler(bus);
  const button = new Button();
  const bag = bus.bag().listen(button, 'frame', function loop() {
    spend(1);
    profiler.endFrame();
    spend(2);
    throw new Error('late');
  });
  button.emit('frame');
  profiler.endFrame();
  expect(profiler.frames.flatMap(handlersOf)).toEqual([
    'loop on (listener) frame: 1, 1 ms',
    'loop on (listener) frame: 0, 2 ms',
  ]);
  bag.listen(button, 'swap', () => {
    profiler.dispose();
    profiler = new Profiler(bus);
  });
  button.emit('swap');
  bus.emit(new Ping());
  expect(profiler.endFrame()).toMatchObject({ emits: 1, deliveries: 0 });
});

test('a script is timed when a promise, an event or a tween resumes it', async () => {
  const { bus, profiler, hud, button } = profiled();
  const fade = new Fade();
  script(hud, function* intro() {
    yield* waitFor(Promise.resolve());
    spend(1);
    yield* waitFor(button, 'click');
    spend(2);
    yield* waitFor(fade);
    spend(4);
    yield* sleep(0);
    spend(8);
  });
  await nextTask();
  button.emit('click');
  fade.stop();
  bus.emit(new Tick(1));
  bus.emit(new Tick(1));
  expect(handlersOf(profiler.endFrame())).toEqual([
    'Hud.intro on Tick: 1, 8 ms',
    'Hud.intro on (waitFor): 3, 7 ms',
  ]);
});

test('emitAsync and a scaled tick are each one emit, timed until the handlers return', async () => {
  const { bus, profiler, hud } = profiled();
  hud.subscriptions.timeScale = 0.5;
  hud.subscriptions.on(Tick, ({ deltaMs }) => spend(deltaMs));
  hud.subscriptions.on(Ping, async () => {
    spend(1);
    await nextTask();
    spend(100);
  });
  bus.emit(new Tick(16));
  await bus.emitAsync(new Ping());
  expect(profiler.endFrame().events).toMatchObject([
    { name: 'Tick', emits: 1, deliveries: 1, selfMs: 8 },
    { name: 'Ping', emits: 1, deliveries: 1, selfMs: 1 },
  ]);
});

test('leaked listeners and tweens have their owner, label and line, and a renewed bag is no leak', () => {
  const { profiler, hud, button } = profiled({ captureSites: true, frames: 20 });
  const lines: unknown[] = [];
  for (let frame = 0; frame < 20; frame++) {
    lines[0] = hud.subscriptions.child().listen(button, 'resize', hud.layout) && thisLine();
    lines[1] = own(hud, new Fade()) && thisLine();
    const state = hud.subscriptions.renew('state').listen(button, 'click', hud.layout);
    own(state, new Fade());
    after(state, 1, hud.layout);
    button.removeAllListeners();
    profiler.endFrame();
  }
  const common = { reason: 'growing', owner: 'Hud', count: 20 };
  expect(profiler.leaks().map((leak) => ({ ...leak, site: lineOf(leak.site) }))).toStrictEqual([
    {
      ...common,
      event: '(listener)',
      kind: 'listener',
      handler: 'Hud.layout',
      label: 'resize',
      site: lines[0],
    },
    { ...common, event: '(tween)', kind: 'tween', label: 'Fade', site: lines[1] },
  ]);
});

test("a wait for a destroyed source has its script's line, and none if the script is older", () => {
  const bus = new EventBus();
  const [hud, button] = [new Hud(bus), new Button()];
  function* confirm() {
    yield* sleep(0);
    yield* waitFor(button, 'click');
  }
  script(hud.subscriptions.child(), confirm);
  const profiler = new Profiler(bus, { captureSites: true });
  const line = script(hud, confirm) && thisLine();
  bus.on(Ping, () => {});
  bus.emit(new Tick(1));
  button.destroyed = true;
  const leak = { reason: 'target destroyed', handler: 'Hud.confirm', label: 'click', count: 1 };
  expect(profiler.leaks().map((each) => ({ ...each, site: lineOf(each.site) }))).toMatchObject([
    { ...leak, site: undefined },
    { ...leak, site: line },
  ]);
});

test('after 500 different event names, the rest are counted together', () => {
  const { profiler, hud } = profiled();
  const socket = new Button();
  for (let id = 0; id < 510; id++) {
    hud.subscriptions.listen(socket, `reply:${id}`, () => spend(1));
    socket.emit(`reply:${id}`);
  }
  const { events } = profiler.endFrame();
  expect([events.length, events[0]!.name, events[0]!.deliveries]).toEqual([
    501,
    '(listener) (other)',
    10,
  ]);
  socket.destroyed = true;
  expect(profiler.leaks()[0]).toMatchObject({ label: '(other)', count: 10 });
});
