import { runInNewContext } from 'node:vm';
import { CancelableEvent, DataEvent, EventBus, GameEvent } from 'knell';
import { openBridge } from 'knell/bridge';
import { Codec } from 'knell/codec';
import { startRecording } from 'knell/recording';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { secondCopy } from './second-copy.js';
import { Ball, newToy, Push, Say } from './toy.js';

class Hit extends DataEvent('Hit', CancelableEvent)<{ amount: number }> {
  double() {
    return this.amount * 2;
  }
}

const codec = new Codec({ events: [Say, Hit] });
const through = (event: object, via = codec) =>
  via.decode(JSON.parse(JSON.stringify(via.encode(event))));
const nested = (depth: number): unknown => (depth === 0 ? 0 : [nested(depth - 1)]);

describe('values', () => {
  test.each([
    [undefined, { $undefined: true }],
    [NaN, { $number: 'NaN' }],
    [-Infinity, { $number: '-Infinity' }],
    [-0, { $number: '-0' }],
    [-(2n ** 70n), { $bigint: '-1180591620717411303424' }],
    [new Int16Array([9, 1, -2, 9]).subarray(1, 3), { $Int16Array: 'AQD+/w==' }],
    [{ $ref: 1 }, { $$ref: 1 }],
    [
      [null, true, '\ud800'],
      [null, true, '\ud800'],
    ],
  ])('%o travels as %o', (what, packed) => {
    expect(codec.encode(new Say({ what }))).toStrictEqual(['Say', { what: packed }]);
    expect(through(new Say({ what }))).toStrictEqual(new Say({ what }));
  });

  test('a large typed array, and the objects of another realm, travel', () => {
    const what = Float32Array.from({ length: 200_000 }, (_, at) => at / 3);
    expect((through(new Say({ what })) as { what: Float32Array }).what.join()).toBe(what.join());
    const foreign = runInNewContext('({ list: [new Uint8Array([1])] })');
    expect(through(new Say({ what: foreign }))).toStrictEqual(
      new Say({ what: { list: [new Uint8Array([1])] } }),
    );
  });

  test('fields that are not enumerable stay behind', () => {
    const hidden = { value: () => {} };
    const say = Object.defineProperties(new Say({ what: 1 }), { hidden, [Symbol()]: hidden });
    expect(codec.encode(say)).toEqual(['Say', { what: 1 }]);
  });

  const cycle: unknown[] = [];
  cycle.push(cycle);

  test.each([
    [{ list: [0, new Map()] }, 'Say.what.list[1]: it is an instance of Map'],
    [{ 'a b': () => {} }, 'Say.what["a b"]: it is a function'],
    [Symbol(), 'it is a symbol'],
    [Buffer.from('a'), 'an instance of Buffer'],
    [new DataView(new ArrayBuffer(1)), 'an instance of DataView'],
    [new (class Path extends Array {})(), 'an instance of Path'],
    [Object.create(null), 'an object with no prototype'],
    [Object.assign([], { 1: 1 }), 'a hole at 0'],
    [Object.assign([], { name: 1 }), 'named fields'],
    [{ [Symbol('id')]: 1 }, 'Symbol(id)'],
    [{ toString: 1 }, 'Say.what.toString: a field may not replace'],
    [10n ** 1000n, '1,000 digits'],
    [cycle, 'contains itself'],
    [nested(64), 'more than 64 deep'],
  ])('what cannot travel is refused by its path: %#', (what, words) => {
    expect(() => codec.encode(new Say({ what }))).toThrow(words);
  });

  test('the limits themselves are allowed', () => {
    const say = new Say({ what: [nested(62), 1n - 10n ** 1000n] });
    expect(through(say)).toStrictEqual(say);
  });
});

describe('a decoded event', () => {
  test('is a real instance, whose constructor has not run', () => {
    const constructed = vi.fn();
    class Jump extends GameEvent('Jump') {
      constructor() {
        super();
        constructed();
      }
    }
    expect(new Codec({ events: [Jump] }).decode(['Jump', {}])).toBeInstanceOf(Jump);
    expect(constructed).not.toHaveBeenCalled();
    expect((through(new Hit({ amount: 2 })) as Hit).double()).toBe(4);
  });

  test('may have a field whose default is on the prototype', () => {
    class Shot extends DataEvent('Shot')<{ power?: number }> {}
    Object.assign(Shot.prototype, { power: 1 });
    const shot = new Shot({ power: 2 });
    expect(through(shot, new Codec({ events: [Shot] }))).toStrictEqual(shot);
  });

  test('is cancelable, also if its class is from another copy of Knell', async () => {
    const other = await secondCopy();
    class Far extends other.GameEvent('Far', other.CancelableEvent) {}
    const both = new Codec({ events: [Hit, Far] });
    const bus = new EventBus();
    bus.onAny((event) => (event as Hit).cancel());
    const events = [new Hit({ amount: 1 }), new Far()];
    expect(events.map((event) => bus.emit(through(event, both)))).toEqual([false, false]);

    const foreign = { codec: new other.Codec({ events: [] }) };
    expect(() => startRecording(bus, foreign)).toThrow('another copy of Knell');
    expect(() => startRecording(new other.EventBus(), { codec })).toThrow('another copy of Knell');
    const port = Object.assign(new EventTarget(), { postMessage() {} });
    expect(() => openBridge(bus, port, foreign)).toThrow('another copy of Knell');
  });
});

describe('untrusted data', () => {
  test.each([
    ['{"0":"Hit"}', 'a name and its data'],
    ['["Hit"]', 'a name and its data'],
    ['["constructor",{}]', '"constructor": the codec lists no such class'],
    ['["Hit",[]]', 'its fields are an array'],
    ['["Hit",{"__proto__":{"a":1}}]', 'Hit.__proto__: a field may not'],
    ['["Hit",{"a":[{"constructor":1}]}]', 'Hit.a[0].constructor: a field may not'],
    ['["Hit",{"double":1}]', 'Hit.double: a field may not'],
    ['["Hit",{"canceled":true}]', 'Hit.canceled: a field may not'],
    ['["Hit",{"a":1e999}]', 'it is Infinity'],
    ['["Hit",{"a":{"$Function":"1"}}]', 'stands for no value'],
    ['["Hit",{"a":{"$Int16Array":"AQ=="}}]', 'stands for no value'],
    ['["Hit",{"a":{"$bigint":"0x1"}}]', 'stands for no value'],
    ['["Hit",{"a":{"$ref":1,"b":2}}]', 'not alone'],
    ['["Hit",{"a":{"$ref":1}}]', 'has no "refs"'],
  ])('%s is refused', (json, words) => {
    expect(() => codec.decode(JSON.parse(json))).toThrow(words);
  });

  test('shared arrays that would unfold without end are refused', () => {
    let what: unknown = 0;
    for (let level = 0; level < 60; level++) what = [what, what];
    expect(() => codec.decode(['Say', { what }])).toThrow('more than 1,000,000 values');
  });
});

describe('refs', () => {
  test("carry entities at any depth, to the other side's own", () => {
    const [here, there] = [newToy(), newToy()];
    const encoded = here.options.codec.encode(new Say({ what: { hit: [{ by: here.balls[0] }] } }));
    const { what } = there.options.codec.decode(encoded) as { what: { hit: { by: Ball }[] } };
    expect(what.hit[0]!.by).toBe(there.balls[0]);
  });

  test.each([5, 'length', '__proto__', 'constructor'])('find no entity for the id %j', (id) => {
    const decode = () => newToy().options.codec.decode(['Push', { target: { $ref: id } }]);
    expect(decode).toThrow(`Push.target: no entity has the id ${JSON.stringify(id)}`);
  });

  test('refuse an id that is no string or number', () => {
    const odd = new Codec({ events: [Push], refs: { toId: () => NaN, fromId: () => undefined } });
    expect(() => odd.encode(new Push({ target: new Ball(), force: 1 }))).toThrow('toId gave NaN');
  });
});

describe('an entry', () => {
  class Secret {
    readonly #word: string;
    constructor(word: string) {
      this.#word = word;
    }
    get word() {
      return this.#word;
    }
  }

  test('with encode and decode carries what fields cannot', () => {
    const encode = (secret: Secret) => secret.word;
    const decode = (word: string) => new Secret(word);
    const own = new Codec({ events: [{ type: Secret, encode, decode, schema: z.string() }] });
    expect(own.encode(new Secret('a'))).toEqual(['Secret', 'a']);
    expect((through(new Secret('a'), own) as Secret).word).toBe('a');
    expect(() => own.decode(['Secret', 1])).toThrow('its schema refused Secret (Invalid input');
  });

  test('with encode alone must give fields, and decode must give an instance', () => {
    const own = new Codec({
      events: [
        { type: Say, encode: (say: Say) => say.what },
        { type: Hit, decode: (data: object) => data },
      ],
    });
    expect(through(new Say({ what: { what: 1 } }), own)).toStrictEqual(new Say({ what: 1 }));
    expect(() => own.encode(new Say({ what: 1 }))).toThrow('its fields are 1');
    expect(() => own.decode(['Hit', {}])).toThrow('not an instance');
  });

  test('with a schema makes the event from its output, and names what it refuses', () => {
    const schema = z.object({ amount: z.number().max(10).default(1) });
    const own = new Codec({ events: [{ type: Hit, schema }] });
    expect(own.decode(['Hit', { admin: true }])).toStrictEqual(new Hit({ amount: 1 }));
    for (const amount of [11, '1', { $number: 'NaN' }]) {
      expect(() => own.decode(['Hit', { amount }])).toThrow('its schema refused Hit.amount (');
    }
  });

  test('reads the other forms that the standard allows an issue', () => {
    const issues = [{ message: 'one' }, { message: 'two', path: [{ key: 'amount' }] }];
    const schema = { '~standard': { validate: () => ({ issues }) } };
    const own = new Codec({ events: [{ type: Hit, schema }] });
    expect(() => own.decode(['Hit', {}])).toThrow('refused Hit (one), Hit.amount (two)');
  });

  test('refuses an asynchronous schema, and leaves no rejection unhandled', () => {
    const schema = { '~standard': { validate: () => Promise.reject(new Error()) } };
    const own = new Codec({ events: [{ type: Hit, schema }] });
    expect(() => own.decode(['Hit', {}])).toThrow('asynchronous');
  });
});

test.each([
  [undefined, 'events to be an array'],
  [{ events: [Say, GameEvent('Say')] }, 'two classes named "Say"'],
  [{ events: [undefined] }, 'an event class'],
  [{ events: [class {}] }, 'with a name'],
  [{ events: [{ type: Say, schema: {} }] }, 'a Standard Schema'],
  [{ events: [{ type: Say, encoder() {} }] }, 'an option'],
  [{ events: [], version: NaN }, 'version to be'],
  [{ events: [], refs: { toId() {} } }, 'toId and fromId'],
])('new Codec(%o) is refused', (options, words) => {
  expect(() => new Codec(options as never)).toThrow(words);
});

test("what the user's own code throws is named by its class and field", () => {
  const cause = new RangeError('no');
  const fail = () => {
    throw cause;
  };
  const own = new Codec({
    events: [
      Push,
      { type: Say, encode: fail, decode: fail },
      { type: Hit, schema: { '~standard': { validate: fail } } },
    ],
    refs: { toId: fail, fromId: fail },
  });
  for (const [action, words] of [
    [() => own.encode(new Say({ what: 1 })), 'encode Say: its "encode"'],
    [() => own.decode(['Say', 1]), 'decode Say: its "decode"'],
    [() => own.decode(['Hit', {}]), 'decode Hit: its schema'],
    [() => own.encode(new Push({ target: new Ball(), force: 1 })), 'encode Push.target: "toId"'],
    [() => own.decode(['Push', { target: { $ref: 1 } }]), 'decode Push.target: "fromId"'],
  ] as const) {
    const message = `Knell cannot ${words} threw (no).`;
    expect(action).toThrow(expect.objectContaining({ name: 'TypeError', message, cause }));
  }
});

test('encode takes only an event of a listed class', () => {
  expect(() => codec.encode({})).toThrow('expected an event');
  expect(() => codec.encode(new Ball())).toThrow('cannot encode Ball');
});
