import { Entity, GameEvent, Tick } from 'knell';
import type { Follower } from 'knell/inspector';
import { script, until } from 'knell/time';
import { expect, test } from 'vitest';
import { Attack, CriticalHit, Hit, Ping, Pong } from '../support/fixtures.js';
import { inspected, Knight, plain, reasons } from './set-up.js';

function followed(options?: Parameters<typeof inspected>[0]) {
  const scene = inspected(options);
  const follower = scene.inspector.follow(scene.knight);
  return { ...scene, follower, why: (type: Function) => plain(follower.why(type)) };
}

test('heard, for a subclass too', () => {
  const { bus, knight, why } = followed();
  knight.mind.onSelf(Hit, knight.onHit);
  bus.emit(new CriticalHit(knight));
  bus.emit(new Ping());
  expect([why(Hit), why(CriticalHit)]).toEqual(Array(2).fill('Knight.onHit heard CriticalHit.'));
});

test('paused, by the nearest disabled bag', () => {
  const { bus, level, knight, follower, why } = followed();
  const [unnamed, ownerless] = [knight.mind.child(), bus.bag()];
  unnamed.on(Ping, knight.onHit);
  level.subscriptions.moveTo(ownerless);
  for (const bag of [ownerless, level, knight.mind, unnamed]) {
    bag.disable();
    bus.emit(new Ping());
  }
  expect(plain(follower.log.map(({ by }) => by))).toEqual([
    'a bag with no owner',
    'Level',
    'Knight.mind',
    'Knight',
  ]);
  expect(why(Ping)).toBe('Knight.onHit missed Ping: it was paused by Knight.');
});

test('another target, or none', () => {
  const { bus, knight, why } = followed();
  knight.mind.on(Hit, knight.onHit, { target: 7 });
  bus.emit(new Hit('7'));
  expect(why(Hit)).toBe('Knight.onHit missed Hit: it targets 7, and the event was for "7".');
  bus.emit(new Hit(undefined as never));
  expect(why(Hit)).toBe('Knight.onHit missed Hit: it targets 7, and the event had no target.');
});

test('events for other targets do not hide the outcome of the latest one for its target', () => {
  const { bus, knight, why } = followed();
  knight.mind.on(Hit, knight.onHit, { target: 7 }).disable();
  bus.emit(new Hit(7));
  bus.emit(new Hit(8));
  expect(why(Hit)).toBe(
    'Knight.onHit missed Hit: it targets 7, and the event was for 8. ' +
      'Before that, Knight.onHit missed Hit: it was paused by Knight.mind.',
  );
  knight.mind.enable();
  bus.emit(new Hit(7));
  expect(why(Hit)).toBe('Knight.onHit heard Hit.');
});

test('a getter that gives no target is no target', () => {
  class Aimed {
    get target(): number | undefined {
      return undefined;
    }
  }
  const { bus, knight, why } = followed();
  knight.mind.on(Aimed, knight.onHit, { target: 7 });
  bus.emit(new Aimed());
  expect(why(Aimed)).toBe('Knight.onHit missed Aimed: it targets 7, and the event had no target.');
});

test('a closure that is subscribed over and over is not explained over and over', () => {
  const { bus, knight, why } = followed();
  for (let count = 0; count < 30; count++) {
    knight.mind.once(Ping, function wait() {});
    bus.emit(new Ping());
  }
  expect(why(Ping)).toBe(
    'Knight.wait missed Ping: it had ended, as it had run once.\nKnight.wait heard Ping.',
  );
});

test('its target was dropped while the event was queued', () => {
  const { bus, knight, why } = followed();
  bus.enqueue(new Hit(7));
  bus.dropTarget(7);
  knight.mind.on(Hit, knight.onHit, { target: 7 });
  bus.flush();
  knight.mind.on(Hit, function later() {}, { target: 7 });
  expect(why(Hit)).toBe(
    'Knight.onHit missed Hit: 7 was dropped while the event was queued.\n' +
      'Knight.later is listening, and no Hit has been emitted for it while it was followed.',
  );
});

test('filtered, and by the first filter if a duplicate was ignored', () => {
  const { bus, knight, follower, why } = followed();
  knight.mind.on(Ping, knight.onHit, { filter: () => false });
  bus.emit(new Ping());
  expect(why(Ping)).toBe('Knight.onHit missed Ping: its filter refused it.');
  const again = () => knight.mind.on(Ping, knight.onHit, { filter: () => true });
  again();
  bus.on(Pong, again, { filter: () => true });
  bus.on(Pong, again);
  bus.emit(new Pong());
  bus.emit(new Ping());
  expect(plain(follower.log.slice(1).map(({ text }) => text))).toEqual([
    'Knight.onHit was subscribed to Ping again. That was ignored, and the first options stand.',
    'Knight.onHit was subscribed to Ping again in again. That was ignored, and the first options stand.',
    'Knight.onHit missed Ping: its first filter refused it, and a second subscription was ignored as a duplicate.',
  ]);
  expect(why(Ping)).toContain('its first filter');
});

test('canceled, and by whom, even if it then ends', () => {
  const { bus, knight, level, why } = followed();
  level.subscriptions.on(Attack, function shield(attack) {
    attack.cancel();
    knight.destroy();
  });
  knight.mind.on(Attack, knight.onHit);
  bus.emit(new Attack());
  expect(why(Attack)).toBe('Knight.onHit missed Attack: the event was canceled by Level.shield.');
});

test('too late: subscribed during the emit, or after it', () => {
  const { bus, knight, follower, why } = followed();
  bus.on(Hit, () => knight.mind.on(Hit, knight.onHit).on(Hit, knight.onHit, { target: 2 }));
  bus.emit(new Hit(1));
  bus.emit(new Ping());
  knight.mind.on(Ping, knight.onHit).on(Pong, knight.onHit);
  expect(reasons(follower)).toEqual(['too late', 'another target', 'too late']);
  expect(why(Ping)).toBe('Knight.onHit missed Ping: it began to listen after the emit had begun.');
});

test('too late is reported for an owner that subscribed before it was followed', () => {
  const { bus, knight, inspector } = inspected();
  knight.subscriptions.on(Hit, knight.onHit);
  knight.mind.on(Pong, knight.onHit);
  for (const event of [new Ping(), new Pong(), new CriticalHit(1), new Hit(1)]) bus.emit(event);
  knight.mind.disable();
  knight.mind.enable();
  knight.mind.on(Ping, knight.onHit).onSelf(Hit, knight.onHit);
  const { log } = inspector.follow(knight);
  expect(log.map(({ emit, reason }) => [emit!.name, reason])).toEqual([['Ping', 'too late']]);
});

test('what was paused at the time is not called too late, when it is followed afterwards', () => {
  const { bus, knight, inspector } = inspected();
  knight.mind.on(Ping, knight.onHit).disable();
  bus.emit(new Ping());
  knight.mind.enable();
  expect(inspector.follow(knight).log).toEqual([]);
  knight.mind.clear();
  knight.mind.on(Ping, knight.onHit);
  expect(reasons(inspector.follow(knight))).toEqual(['too late']);
});

test('a subscription that received the event, ended and was made again is not too late', () => {
  const { bus, knight, inspector } = inspected();
  knight.mind.once(Ping, knight.onHit);
  bus.emit(new Ping());
  knight.mind.once(Ping, knight.onHit);
  expect(inspector.follow(knight).log).toEqual([]);
});

test('too late names the latest emit, of whichever subclass', () => {
  const { bus, knight, follower } = followed();
  for (const event of [new Hit(1), new CriticalHit(1), new Hit(1, 3)]) bus.emit(event);
  knight.mind.on(Hit, knight.onHit);
  expect(follower.log.map(({ emit }) => emit!.fields.amount)).toEqual([3]);
});

test('an owner that is made and followed in an emit is too late for that one', () => {
  const { bus, inspector } = inspected();
  let follower!: Follower;
  bus.on(Ping, () => {
    bus.emit(new Pong());
    const recruit = new Knight(bus);
    follower = inspector.follow(recruit);
    recruit.mind.on(Ping, recruit.onHit);
  });
  bus.emit(new Ping());
  expect(reasons(follower)).toEqual(['too late']);
});

test('followed in the middle of an emit, it reports only the calls that remain', () => {
  const { bus, knight, inspector } = inspected();
  let follower!: Follower;
  bus.on(Ping, () => (follower = inspector.follow(knight)));
  knight.mind.on(Ping, () => {}).on(Ping, knight.onHit, { filter: () => false });
  bus.emit(new Ping());
  expect(reasons(follower)).toEqual(['heard']);
});

test('a replay concerns only the subscription that asked for it', () => {
  const { bus, knight, follower } = followed();
  bus.retain(new Ping());
  knight.mind.on(Ping, knight.onHit, { replay: true });
  bus.on(Ping, () => knight.mind.on(Ping, function second() {}), { replay: true });
  expect(follower.log.map(({ emit, reason }) => [emit!.origin, reason])).toEqual([
    ['emit', 'too late'],
    ['replay', 'heard'],
    ['emit', 'too late'],
  ]);
});

test('ended: how, and in which handler', () => {
  const { bus, level, knight, why } = followed();
  level.subscriptions.on(Ping, function purge() {
    knight.destroy();
  });
  knight.mind.on(Ping, knight.onHit).once(Pong, knight.onHit);
  for (const event of [new Pong(), new Pong(), new Ping()]) bus.emit(event);
  expect([why(Pong), why(Ping)]).toEqual([
    'Knight.onHit missed Pong: it had ended, as it had run once.',
    'Knight.onHit missed Ping: it had ended, as its bag was disposed in Level.purge.',
  ]);
});

test('a target behind a getter is not read to explain an ended subscription', () => {
  class Aimed {
    get target(): number {
      throw new Error('Read');
    }
  }
  const { bus, knight, follower } = followed();
  knight.mind.on(Aimed, knight.onHit, { target: 1 }).clear();
  bus.emit(new Aimed());
  expect(reasons(follower)).toEqual(['ended']);
});

test('paused and resumed before its turn', () => {
  const { bus, knight, follower } = followed();
  bus.on(Ping, () => [knight.disable(), knight.enable()]);
  knight.mind.on(Ping, knight.onHit);
  bus.emit(new Ping());
  expect(reasons(follower)).toEqual(['paused']);
});

test('a runaway', () => {
  const { bus, knight, why } = followed({ maxDepth: 2, onError() {} });
  bus.on(Ping, () => [bus.emit(new Ping()), knight.disable()]);
  knight.mind.on(Ping, knight.onHit);
  bus.emit(new Ping());
  expect(why(Ping)).toContain('emits were nested too deep');
});

test('an owner that was destroyed before it subscribed is reported as destroyed', () => {
  const { bus, inspector } = inspected();
  const entity = new Entity(bus);
  entity.destroy();
  const bag = entity.subscriptions.on(Ping, () => {});
  for (const dead of [entity, bag, { isDestroyed: true }]) {
    expect(inspector.follow(dead).why(Ping)).toContain('to Ping: it is destroyed or disposed.');
  }
  for (const living of [new Entity(bus), bus.bag(), 7]) {
    expect(inspector.follow(living).why(Ping)).toMatch(/has no subscription to Ping\.$/);
  }
});

test('with no emit to explain, it says what it can: no subscription, the queue, a class of the same name', () => {
  const { bus, knight, why, follower } = followed();
  expect(why(Ping)).toBe('Knight has no subscription to Ping.');
  knight.mind.on(Ping, knight.onHit).disable();
  bus.enqueue(new Ping());
  bus.emit(new (class extends GameEvent('Ping') {})());
  expect((why(Ping) as string).split('\n')).toEqual([
    'Knight.onHit is paused by Knight.mind, and no Ping has been emitted for it while it was followed.',
    'The queue holds 1 Ping, until the next flush().',
    'The bus has seen another class named Ping. Is its module loaded twice?',
  ]);
  knight.destroy();
  follower.dispose();
  expect(why(Ping)).toContain('Knight.onHit has ended');
});

test("a script's wait has reasons like any subscription", () => {
  const { bus, knight, why } = followed();
  script(knight, function* duel() {
    yield* until(Hit, { target: knight });
  });
  bus.emit(new Tick(1));
  bus.emit(new Hit(new Knight(bus)));
  expect(why(Hit)).toMatch(/^Knight.duel missed Hit: it targets Knight/);
});

test('one that was made paused is not called too late for an earlier emit', () => {
  const { bus, knight, inspector } = inspected();
  knight.disable();
  knight.mind.on(Ping, knight.onHit);
  bus.emit(new Ping());
  expect(reasons(inspector.follow(knight))).toEqual([]);
});
