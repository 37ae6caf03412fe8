import { Tick } from 'knell';
import { type Follower, Inspector, listeners } from 'knell/inspector';
import { Profiler } from 'knell/profiler';
import { after, own, script, sleep, until, waitFor } from 'knell/time';
import { expect, test } from 'vitest';
import { Attack, Hit, nextTask, Ping, Pong } from '../support/fixtures.js';
import { Button, Fade, lineOf, thisLine } from './external.js';
import { inspected, plain } from './set-up.js';

const texts = (follower: Follower) => plain(follower.log.map(({ text }) => text));
const details = (follower: Follower) => plain(follower.subscriptions.map(({ detail }) => detail));
const causes = (inspector: Inspector) =>
  plain(
    inspector.log.map(({ name, cause }) => [name, cause && { ...cause, emit: cause.emit?.name }]),
  );

test('a listener is the cause of what it emits, enqueues, starts and ends', () => {
  const { bus, knight, inspector } = inspected();
  const button = new Button();
  const follower = inspector.follow(knight);
  knight.mind.on(Attack, knight.onHit);
  knight.subscriptions.listen(button, 'click', function press() {
    bus.emit(new Ping());
    bus.enqueue(new Pong());
    knight.mind.dispose();
    after(knight, 0, function later() {
      bus.emit(new Attack());
    });
  });
  button.emit('click');
  bus.flush();
  bus.emit(new Tick(1));
  const byListener = { kind: 'listener', handler: 'Knight.press', label: 'click' };
  expect(causes(inspector)).toEqual([
    ['Ping', byListener],
    ['Pong', byListener],
    ['Tick', null],
    ['Attack', { kind: 'timer', handler: 'Knight.later', setBy: 'Knight.press' }],
  ]);
  expect(plain(follower.subscriptions[0]!.detail)).toBe('its bag was disposed in Knight.press');
});

test('listeners that run inside a handler do not count as receivers of its event', () => {
  const { bus, knight, inspector } = inspected();
  const button = new Button();
  const follower = inspector.follow(knight);
  knight.mind.listen(button, 'inner', function inner() {
    bus.emit(new Pong());
  });
  knight.mind.listen(button, 'outer', function outer() {
    button.emit('inner');
    bus.emit(new Pong());
  });
  bus.on(Pong, knight.onHit);
  bus.on(Attack, function strike(attack) {
    button.emit('outer');
    bus.emit(new Ping());
    attack.cancel();
  });
  bus.emit(new Attack());
  expect(inspector.log[0]).toMatchObject({
    heard: ['strike'],
    heardCount: 1,
    canceledBy: 'strike',
    effectCount: 3,
  });
  expect(causes(inspector)).toEqual([
    ['Attack', null],
    ['Pong', { kind: 'listener', handler: 'Knight.inner', label: 'inner', emit: 'Attack' }],
    ['Pong', { kind: 'listener', handler: 'Knight.outer', label: 'outer', emit: 'Attack' }],
    ['Ping', { kind: 'handler', handler: 'strike', emit: 'Attack' }],
  ]);
  expect(follower.log.map(({ emit }) => emit)).toEqual([undefined, undefined]);
});

test("a follower counts a listener's calls, and reports a duplicate", () => {
  const { knight, inspector } = inspected();
  const [button, name] = [new Button(), Symbol('press')];
  const follower = inspector.follow(knight);
  knight.mind.listen(button, name, knight.onHit).listen(button, name, knight.onHit);
  button.emit(name);
  button.emit(name);
  knight.mind.unlisten(button, name, knight.onHit);
  knight.mind.listen(button, 'click', knight.onHit).disable();
  button.emit('click');
  expect(texts(follower)).toEqual([
    'Knight.onHit was subscribed to "Symbol(press)" again. That was ignored, and the first options stand.',
    'Knight.onHit heard "Symbol(press)".',
    'Knight.onHit heard "Symbol(press)".',
  ]);
  const listener = { kind: 'listener', name: 'Knight.onHit', target: 'Button' };
  expect(plain(follower.subscriptions)).toMatchObject([
    { ...listener, label: 'Symbol(press)', state: 'ended', outcomes: { heard: { count: 2 } } },
    { ...listener, label: 'click', state: 'paused', detail: 'Knight.mind' },
  ]);
});

test('what a script emits after waitFor is traced to the handler that started it', async () => {
  const { bus, knight, inspector } = inspected();
  const [button, fade] = [new Button(), new Fade()];
  const follower = inspector.follow(knight);
  function* flee() {
    yield* waitFor(button, 'click');
    yield* waitFor(Promise.resolve());
    bus.emit(new Pong());
    yield* waitFor(fade);
    bus.emit(new Pong());
  }
  bus.on(Ping, function scare() {
    script(knight, flee);
  });
  bus.emit(new Ping());
  button.emit('click');
  await nextTask();
  fade.stop();
  bus.emit(new Tick(1));
  const byScript = { kind: 'script', handler: 'Knight.flee', emit: 'Ping', setBy: 'scare' };
  expect(causes(inspector)).toEqual([
    ['Ping', null],
    ['Pong', byScript],
    ['Tick', null],
    ['Pong', byScript],
  ]);
  expect(inspector.log[2]!.heardCount).toBe(0);
  expect(texts(follower)).toEqual(Array(3).fill('Knight.flee resumed.'));
  expect(details(follower)).toEqual([
    'it had run once',
    'the script no longer waited for it',
    'it had finished or been killed',
  ]);
});

test('each row has its line from a profiler that captures sites, and a wait has that of its script', () => {
  const { bus, knight, inspector } = inspected();
  const follower = inspector.follow(knight);
  own(knight, new Fade());
  void new Profiler(bus, { captureSites: true });
  function* flee() {
    yield* waitFor(new Fade());
  }
  const lines = [
    knight.mind.listen(new Button(), 'click', knight.onHit) && thisLine(),
    own(knight, new Fade()) && thisLine(),
    script(knight, flee) && thisLine(),
  ];
  expect(
    plain(follower.subscriptions.map((row) => [row.kind, row.name, row.label, lineOf(row.site)])),
  ).toEqual([
    ['tween', 'Knight', 'Fade', null],
    ['listener', 'Knight.onHit', 'click', lines[0]],
    ['tween', 'Knight', 'Fade', lines[1]],
    ['script', 'Knight.flee', null, lines[2]],
    ['tween', 'Knight.flee', 'Fade', lines[2]],
  ]);
});

test('the subscription that polls tweens is not listed', () => {
  const { bus, inspector } = inspected();
  own(bus.bag(), new Fade());
  expect(inspector.follow(bus).subscriptions).toMatchObject([{ name: '(no owner)' }]);
  expect(listeners(bus, Tick)).toEqual({ hearing: [], paused: [], elsewhere: [] });
});

test('it gives the combined time scale, and names the bag that holds timers and tweens at 0', () => {
  const { bus, level, knight, inspector } = inspected();
  const follower = inspector.follow(knight);
  const scales = () => follower.subscriptions.map(({ timeScale }) => timeScale);
  after(knight.mind, 100, knight.onHit);
  own(knight.mind, new Fade());
  script(knight, function* rest() {
    yield* sleep(50);
  });
  after(knight.mind.child(knight, { independent: true }), 100, function recover() {});
  level.subscriptions.timeScale = 0.5;
  knight.mind.timeScale = 4;
  expect([scales(), details(follower)]).toEqual([[2, 2, 0.5, 0.5, 1], Array(5).fill(null)]);

  level.subscriptions.timeScale = 0;
  bus.emit(new Tick(10));
  const stopped = 'the time scale of Level is 0';
  expect(scales()).toEqual([0, 0, 0, 0, 1]);
  expect(details(follower)).toEqual([stopped, stopped, null, stopped, null]);
  expect(plain(follower.why(Tick).split('\n'))).toEqual([
    'Knight has no subscription to Tick.',
    `The timer of Knight.onHit waits, because ${stopped}.`,
    `The tween of Knight waits, because ${stopped}.`,
    `The sleep of Knight.rest waits, because ${stopped}.`,
  ]);
  expect(follower.why(Ping)).not.toContain('waits');

  knight.mind.disable();
  expect(details(follower)).toEqual(['Knight.mind', 'Knight.mind', null, stopped, null]);
  knight.destroy();
  expect(follower.why(Tick)).not.toContain('waits');
});

test('an independent child is paused only by itself', () => {
  const { bus, level, knight, inspector } = inspected();
  const menu = knight.mind.child('menu', { independent: true });
  menu.child().on(Ping, knight.onHit);
  const follower = inspector.follow(knight);
  level.disable();
  bus.emit(new Ping());
  expect(listeners(bus, Ping).hearing).toMatchObject([{ pausedBy: undefined }]);
  menu.disable();
  bus.emit(new Ping());
  expect(listeners(bus, Ping).paused).toMatchObject([{ pausedBy: '"menu"' }]);
  expect(texts(follower)).toEqual([
    '"menu".onHit heard Ping.',
    '"menu".onHit missed Ping: it was paused by "menu".',
  ]);
});

test('renew, emitAsync and a scaled tick are logged as what was emitted', async () => {
  const { bus, knight, inspector } = inspected();
  const follower = inspector.follow(knight);
  const deltas: number[] = [];
  const move = ({ deltaMs }: Tick) => void deltas.push(deltaMs);
  knight.mind.timeScale = 0.25;
  for (let round = 0; round < 2; round++) {
    knight.mind.renew('state').on(Tick, move);
    await bus.emitAsync(new Tick(16));
  }
  expect([deltas, inspector.log.map(String)]).toEqual([
    [4, 4],
    Array(2).fill('Tick { deltaMs: 16 }'),
  ]);
  expect(follower.subscriptions).toMatchObject([
    { state: 'listening', timeScale: 0.25, outcomes: { heard: { count: 2 } } },
  ]);
});

test('an inspector that a listener attaches or disposes stays correct', () => {
  const { bus, knight, inspector } = inspected();
  const button = new Button();
  let second!: Inspector;
  knight.mind.listen(button, 'click', () => {
    inspector.dispose();
    second = new Inspector(bus);
  });
  button.emit('click');
  bus.emit(new Ping());
  expect([causes(inspector), causes(second)]).toEqual([[], [['Ping', null]]]);
});

test('a wait whose target is dropped during an emit receives that emit, and misses a later one', () => {
  const { bus, level, knight, inspector } = inspected();
  const follower = inspector.follow('judge');
  let hearing: unknown;
  knight.mind.onSelf(Hit, () => {
    knight.destroy();
    hearing = listeners(bus, Hit, knight).hearing;
    bus.emit(new Hit(knight));
  });
  script(level.subscriptions.child('judge'), function* watch() {
    yield* until(Hit, { target: knight });
  });
  bus.emit(new Hit(knight));
  expect(hearing).toEqual([]);
  expect(texts(follower)).toEqual([
    '"judge".watch missed Hit: Knight was dropped before the emit began.',
    '"judge".watch heard Hit.',
  ]);
});

test('in an emit that began before the inspector, a listener is counted and a handler is not', () => {
  const { bus, knight } = inspected();
  const button = new Button();
  let follower!: Follower;
  bus.on(Ping, () => (follower = new Inspector(bus).follow(knight)));
  knight.mind.on(Ping, () => button.emit('click')).listen(button, 'click', knight.onHit);
  bus.emit(new Ping());
  expect(texts(follower)).toEqual(['Knight.onHit heard "click".']);
});
