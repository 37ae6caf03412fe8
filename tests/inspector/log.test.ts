import { EventBus } from 'knell';
import { Inspector } from 'knell/inspector';
import { expect, test } from 'vitest';
import { Attack, failWith, Hit, Ping, Pong } from '../support/fixtures.js';
import { inspected, Knight, plain } from './set-up.js';

const names = (inspector: Inspector) => inspector.log.map(({ name }) => name);

function fieldsOf(fields: object) {
  const { bus, inspector } = inspected();
  bus.emit(Object.defineProperties(new Ping(), Object.getOwnPropertyDescriptors(fields)));
  return inspector.log[0]!.fields;
}

test('it logs emits in the order that they began, with their fields and who received them', () => {
  const { bus, knight, inspector } = inspected();
  knight.mind.onSelf(Hit, knight.onHit);
  bus.bag(7).on(Hit, function shout() {
    bus.emit(new Ping());
  });
  bus.bag('hud').on(Hit, knight.onHit.bind(knight));
  bus.on(Hit, () => {});
  bus.emit(new Hit(knight, 1 / 3));
  expect(plain(inspector.log.map(String))).toEqual([
    'Hit { target: Knight, amount: 0.333 }',
    'Ping',
  ]);
  const [hit, ping] = inspector.log;
  expect(plain(hit!.heard)).toEqual(['Knight.onHit', '7.shout', '"hud".onHit', '(anonymous)']);
  expect([hit!.id, hit!.heardCount, ping!.id, ping!.heardCount]).toEqual([1, 4, 2, 0]);
});

test('a class with no name is logged as anonymous', () => {
  const { bus, inspector } = inspected();
  bus.emit(new (class {})());
  expect(names(inspector)).toEqual(['(anonymous)']);
});

test('an event inside another is shown by its name', () => {
  const { bus, inspector } = inspected();
  bus.on(Ping, (ping) => bus.emit(Object.assign(new Pong(), { ping })));
  bus.emit(new Ping());
  expect(inspector.log[1]!.fields).toEqual({ ping: 'Ping' });
});

test('two objects of one class have different names, and each keeps its own', () => {
  const { bus, knight, inspector } = inspected();
  for (const target of [knight, new Knight(bus), knight]) bus.emit(new Hit(target));
  const [first, second, third] = inspector.log.map(({ fields }) => fields.target);
  expect([first === second, first === third]).toEqual([false, true]);
});

test('a preview is shallow, short, and as the emit began', () => {
  const { bus, inspector } = inspected();
  bus.on(Hit, (hit) => Object.assign(hit, { amount: 9 }));
  bus.emit(new Hit({}, 1));
  expect(plain(inspector.log[0]!.fields)).toEqual({ target: 'Object', amount: 1 });

  const fields = {
    at: { x: 1 },
    path: [1, 2],
    map: new Map(),
    bare: Object.create(null),
    fieldsOf,
  };
  expect(
    plain(fieldsOf({ ...fields, big: 1n, key: Symbol('k'), no: null, text: 'x'.repeat(99) })),
  ).toEqual({
    at: '{…}',
    path: 'Array(2)',
    map: 'Map',
    bare: '{…}',
    fieldsOf: 'fieldsOf()',
    big: '1',
    key: 'Symbol(k)',
    no: null,
    text: `${'x'.repeat(80)}…`,
  });
  expect(
    Object.keys(
      fieldsOf(
        Array(50)
          .fill(0)
          .reduce((all, _, i) => ({ ...all, [i]: i }), {}),
      ),
    ),
  ).toHaveLength(12);
});

test('no getter is called: of a field, of a target, or of a name', () => {
  let calls = 0;
  class Sly {
    static get name() {
      return `${calls++}`;
    }
  }
  class Aimed {
    get target() {
      return calls++;
    }
  }
  const fields = fieldsOf({
    sly: new Sly(),
    get lazy() {
      return calls++;
    },
  });
  const { bus } = inspected();
  bus.emit(new Aimed());
  expect([plain(fields), calls]).toEqual([{ sly: '(anonymous)', lazy: '(getter)' }, 0]);
});

test('proxies that throw do not reach the emit', () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  expect(plain(fieldsOf({ proxy }))).toEqual({ proxy: 'Proxy' });

  const { bus, inspector } = inspected();
  let heard = 0;
  bus.on(Hit, () => heard++);
  bus.emit(new Proxy(new Hit(1), { getOwnPropertyDescriptor: failWith('trap') }));
  bus.enqueue(new Proxy(new Attack(), {}));
  bus.flush();
  expect([heard, names(inspector)]).toEqual([1, ['Hit', 'Attack']]);
});

test('it says who canceled: a handler, a filter, or an earlier emit', () => {
  const { bus, knight, inspector } = inspected();
  knight.mind.on(Attack, knight.onHit).once(Attack, function block(attack) {
    attack.cancel();
  });
  const attack = new Attack();
  bus.emit(attack);
  bus.emit(attack);
  bus.emit(new Attack());
  bus.on(Attack, knight.onHit, { filter: (each) => (each.cancel(), false) });
  bus.emit(new Attack());
  expect(inspector.log.map(({ canceledBy }) => plain(canceledBy))).toEqual([
    'Knight.block',
    '(before this emit)',
    undefined,
    'the filter of onHit',
  ]);
});

test('a broadcast lists its first 50 handlers and effects, and counts the rest', () => {
  const { bus, inspector } = inspected();
  for (let id = 0; id < 70; id++) bus.bag(id).on(Ping, () => bus.emit(new Pong()));
  bus.emit(new Ping());
  const { heard, heardCount, effects, effectCount } = inspector.log[0]!;
  expect([heard.length, heardCount, effects.length, effectCount]).toEqual([50, 70, 50, 70]);
  expect(inspector.log.at(-1)!.cause!.handler).toBe('69.(anonymous)');
});

test('a common event does not push a rare one out of the log', () => {
  const bus = new EventBus();
  const inspector = new Inspector(bus, { limit: 2 });
  bus.emit(new Pong());
  for (let count = 0; count < 9; count++) bus.emit(new Ping());
  expect(inspector.log.map(({ id }) => id)).toEqual([1, 9, 10]);
});

test('frozen, the log stands still; cleared, it is empty; disposed, it can be read', () => {
  const { bus, inspector } = inspected();
  bus.emit(new Ping());
  inspector.frozen = true;
  bus.emit(new Pong());
  expect([inspector.frozen, names(inspector)]).toEqual([true, ['Ping']]);
  inspector.frozen = false;
  inspector.clear();
  bus.emit(new Pong());
  inspector[Symbol.dispose]();
  inspector.dispose();
  inspector.frozen = false;
  bus.emit(new Ping());
  expect(names(inspector)).toEqual(['Pong']);
});

test('it can be attached and disposed in the middle of an emit, beside another', () => {
  const { bus, inspector: first } = inspected();
  let second!: Inspector;
  bus.on(Ping, () => (second = new Inspector(bus)));
  bus.on(Ping, () => bus.emit(new Pong()), { filter: () => true });
  bus.on(Pong, () => first.dispose());
  bus.emit(new Ping());
  expect([names(first), names(second)]).toEqual([['Ping', 'Pong'], ['Pong']]);
});

test('bad arguments are refused', () => {
  const { bus, inspector } = inspected();
  expect(() => new Inspector({} as never)).toThrow('an EventBus');
  expect(() => new Inspector(bus, { limit: 0 })).toThrow('limit to be a whole number');
  expect(() => (inspector.frozen = 1 as never)).toThrow('true or false');
  expect(() => inspector.follow(undefined)).toThrow('an owner');
  expect(() => inspector.follow(1).why('Hit' as never)).toThrow('an event class');
});
