import { EventBus, Tick } from 'knell';
import { type Emit, Inspector } from 'knell/inspector';
import { after, every, script, sleep, until } from 'knell/time';
import { expect, test } from 'vitest';
import { Attack, Hit, Ping, Pong } from '../support/fixtures.js';
import { inspected, plain } from './set-up.js';

/** The cause of each Pong in the log. */
const causes = (inspector: Inspector) =>
  inspector.log
    .filter(({ name }) => name === 'Pong')
    .map(({ origin, cause }) => plain({ origin, ...cause, emit: cause?.emit?.name }));

test('an emit in a handler is an effect of what that handled', () => {
  const { bus, knight, inspector } = inspected();
  knight.mind.on(Ping, function answer() {
    bus.emit(new Pong());
  });
  bus.emit(new Ping());
  const [ping, pong] = inspector.log;
  expect([ping!.cause, ping!.effects]).toEqual([undefined, [pong]]);
  expect(causes(inspector)).toEqual([
    { origin: 'emit', kind: 'handler', handler: 'Knight.answer', emit: 'Ping' },
  ]);
});

test('a cause is carried through the queue, past older, discarded and repeated events', () => {
  const bus = new EventBus();
  const pong = new Pong();
  const defer = () => bus.enqueue(pong);
  bus.on(Ping, defer);
  bus.on(Hit, defer);
  bus.enqueue(pong);
  const inspector = new Inspector(bus);
  bus.emit(new Ping());
  bus.flush();
  bus.emit(new Ping());
  bus.discard();
  bus.emit(new Hit(1));
  bus.enqueue(pong);
  bus.flush();
  const queued = { origin: 'queue', kind: 'handler', handler: 'defer' };
  expect(causes(inspector)).toEqual([
    { origin: 'queue' },
    { ...queued, emit: 'Ping' },
    { ...queued, emit: 'Hit' },
    { origin: 'queue' },
  ]);
});

test("a timer's emit is caused by the emit that set it, and not by the tick", () => {
  const { bus, knight, inspector } = inspected();
  const explode = () => bus.emit(new Pong());
  const fuse = () => after(knight, 10, explode);
  knight.mind.on(Ping, function light() {
    after(knight, 10, fuse);
  });
  bus.emit(new Ping());
  every(knight, 25, explode);
  bus.emit(new Tick(30));
  const timer = { origin: 'emit', kind: 'timer', handler: 'Knight.explode' };
  expect(causes(inspector)).toEqual([{ ...timer, emit: 'Ping', setBy: 'Knight.light' }, timer]);
  expect(inspector.log[0]!.effectCount).toBe(1);
  expect(plain(inspector.log[1]!.heard)).toEqual([
    'Knight.fuse',
    'Knight.explode',
    'Knight.explode',
  ]);
});

test('a timer keeps its cause when the bus compacts its rows', () => {
  const { bus, knight, inspector } = inspected();
  const burst = bus.bag();
  for (let target = 0; target < 5000; target++) burst.on(Hit, knight.onHit, { target });
  bus.on(Ping, () => after(knight, 1, () => bus.emit(new Pong())));
  bus.emit(new Ping());
  burst.dispose();
  bus.emit(new Tick(1));
  expect(causes(inspector)).toMatchObject([{ emit: 'Ping' }]);
});

test("a script's emit is caused by what it last waited for, across its sleeps", () => {
  const { bus, knight, inspector } = inspected();
  script(knight, function* patrol() {
    yield* until(Ping);
    bus.emit(new Pong());
    yield* sleep(5);
    yield* sleep(5);
    bus.enqueue(new Pong());
  });
  bus.emit(new Ping());
  bus.emit(new Tick(10));
  bus.flush();
  const patrol = { kind: 'script', handler: 'Knight.patrol', emit: 'Ping' };
  expect(causes(inspector)).toEqual([
    { origin: 'emit', ...patrol },
    { origin: 'queue', ...patrol, setBy: 'Knight.patrol' },
  ]);
});

test('a replay is marked, and caused by the handler that subscribed', () => {
  const { bus, inspector } = inspected();
  bus.retain(new Pong());
  bus.on(Ping, function join() {
    bus.on(Pong, () => {}, { replay: true });
  });
  bus.emit(new Ping());
  expect(causes(inspector)[1]).toEqual({
    origin: 'replay',
    kind: 'handler',
    handler: 'join',
    emit: 'Ping',
  });
});

test('an endless chain is cut a few links behind the log', () => {
  const bus = new EventBus();
  const inspector = new Inspector(bus, { limit: 10 });
  bus.on(Ping, () => bus.enqueue(new Ping()));
  bus.emit(new Ping());
  for (let count = 0; count < 100; count++) bus.flush();
  const chain: Emit[] = [];
  for (let emit = inspector.log.at(-1); emit; emit = emit.cause?.emit) chain.push(emit);
  expect([chain.length, chain.at(-1)!.cause!.kind]).toEqual([19, 'forgotten']);
});

test('a rare emit keeps its whole tree of effects when the common ones in it have left the log', () => {
  const bus = new EventBus();
  const inspector = new Inspector(bus, { limit: 2 });
  bus.on(Attack, () => bus.emit(new Hit(1)));
  bus.on(Hit, () => bus.emit(new Ping()));
  bus.on(Ping, () => bus.emit(new Pong()));
  bus.emit(new Attack());
  for (let count = 0; count < 5; count++) bus.emit(new Hit(2));
  const outline = ({ name, effects }: Emit): string => `${name}(${effects.map(outline).join()})`;
  expect(outline(inspector.log[0]!)).toBe('Attack(Hit(Ping(Pong())))');
});

test('out of the log, an emit keeps only the effects inside it, and only if they are few', () => {
  const { bus, inspector } = inspected();
  bus.on(Hit, ({ amount }) => {
    bus.enqueue(new Pong());
    for (let count = 0; count < amount; count++) bus.emit(new Ping());
  });
  bus.emit(new Hit(1, 20));
  bus.emit(new Hit(1, 21));
  bus.flush();
  const hits = inspector.log.filter(({ name }) => name === 'Hit');
  const listed = () => hits.map(({ effects }) => effects.length);
  expect(listed()).toEqual([21, 22]);
  inspector.clear();
  expect(listed()).toEqual([20, 0]);
});
