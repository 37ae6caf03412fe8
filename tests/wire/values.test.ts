import { EventBus } from 'knell';
import { Codec, type CodecValue } from 'knell/codec';
import { Playback, startRecording } from 'knell/recording';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { FakeSocket, settled } from './fake-port.js';
import { newSide, Note } from './sides.js';
import { Say } from './toy.js';
import { Point, VALUES } from './values.js';

const codec = new Codec({ events: [Say], values: VALUES });
const encode = (what: unknown, via = codec) => via.encode(new Say({ what }))[1];
const decode = (what: unknown, via = codec) => (via.decode(['Say', { what }]) as Say).what;
const withPoint = (changes: Partial<CodecValue>) =>
  new Codec({ events: [Say], values: [{ ...VALUES[0]!, ...changes }] });

describe('an instance of a listed class', () => {
  test('is copied at any depth, also inside another', () => {
    const what = [new Map([[new Date(5), { at: new Point(1, NaN) }]])];
    const encoded = [
      { '$:Map': [[{ '$:Date': 5 }, { at: { '$:Point': [1, { $number: 'NaN' }] } }]] },
    ];
    expect(encode(what)).toStrictEqual({ what: encoded });
    expect(decode(encoded)).toStrictEqual(what);
  });

  test('is encoded as its id if it has one, and may contain entities', () => {
    const home = new Point(0, 0);
    const refs = { toId: (each: object) => (each === home ? 1 : undefined), fromId: () => home };
    const both = new Codec({ events: [Say], values: VALUES, refs });
    const encoded = { '$:Map': [[{ $ref: 1 }, { '$:Point': [0, 0] }]] };
    expect(encode(new Map([[home, new Point(0, 0)]]), both)).toEqual({ what: encoded });
    expect((decode(encoded, both) as Map<Point, Point>).has(home)).toBe(true);
  });

  test('reaches the schema of its event as an instance', () => {
    const schema = z.object({ what: z.instanceof(Point) });
    const checked = new Codec({ events: [{ type: Say, schema }], values: VALUES });
    expect(decode({ '$:Point': [1, 2] }, checked)).toStrictEqual(new Point(1, 2));
    expect(() => decode({ '$:Date': 1 }, checked)).toThrow('its schema refused Say.what');
  });

  test('crosses a bridge', async () => {
    const { open, say, notes } = newSide();
    const port = new FakeSocket();
    const options = { send: [Note], receive: [Note] };
    open(port, { ...options, codec: new Codec({ events: [Note], values: VALUES, version: 1 }) });
    port.greet();
    say(new Date(1));
    await settled();
    port.tell({ kind: 'events', events: port.batches[0] });
    expect(notes).toStrictEqual([new Date(1), new Date(1)]);
  });
});

test('data that uses no listed class is encoded as it is without "values"', () => {
  const what = { '$:Map': [1n, new Uint8Array(1), undefined] };
  expect(encode(what)).toStrictEqual(encode(what, new Codec({ events: [Say] })));
  expect(decode((encode(what) as Say).what)).toStrictEqual(what);
});

describe('an error has the path of the field', () => {
  const fail = () => {
    throw new RangeError('no');
  };
  const cycle = new Map();
  cycle.set('left', cycle).set('right', cycle);
  const manyValues = new Map([[0, Array(999_997).fill(0)]]);

  test.each([
    [cycle, codec, /Say\.what\[0\]\[1\].*it contains itself/],
    [new Point(1, 2), withPoint({ encode: (same) => same }), 'Say.what: it contains itself'],
    [[new Point(1, 2)], withPoint({ encode: fail }), 'what[0]: the "encode" of Point threw (no)'],
    [new (class Corner extends Point {})(1, 2), codec, 'Corner. List its class in "values"'],
    [new Map([[1, new Set()]]), codec, 'Say.what[0][1]: it is an instance of Set'],
    [manyValues, codec, 'more than 1,000,000 values'],
  ])('when encoding: %#', (what, via, message) => {
    expect(() => encode(what, via)).toThrow(message);
  });

  const nestedTags = (depth: number): unknown => (depth ? { '$:Date': nestedTags(depth - 1) } : 0);

  test.each([
    [[{ '$:Set': [] }], codec, 'Say.what[0]: the codec\'s "values" has no class named "Set"'],
    [{ '$:Point': 1 }, withPoint({ decode: fail }), 'Say.what: the "decode" of Point threw (no)'],
    [{ '$:Point': 1 }, withPoint({ decode: () => ({}) }), 'gave an object, and not an instance'],
    [{ '$:Date': 1, extra: 1 }, codec, 'is not alone in its object'],
    [nestedTags(1000), codec, 'Say.what: it contains itself, or is nested more than 64 deep'],
  ])('when decoding: %#', (what, via, message) => {
    expect(() => decode(what, via)).toThrow(message);
  });

  test("and the user's error as its cause", () => {
    expect(() => decode({ '$:Point': 1 }, withPoint({ decode: fail }))).toThrow(
      expect.objectContaining({ name: 'TypeError', cause: new RangeError('no') }),
    );
  });
});

describe('a recording', () => {
  function record(what: unknown, meta?: unknown) {
    const bus = new EventBus();
    const recording = startRecording(bus, { codec, meta });
    bus.emit(new Say({ what }));
    return recording.text();
  }

  test('has values in its inputs and its meta, up to the limit on nesting', () => {
    const nested = (depth: number): unknown => (depth ? new Map([[0, nested(depth - 1)]]) : NaN);
    const playback = new Playback(record(nested(21), new Date(7)), { codec });
    const bus = new EventBus();
    const handler = vi.fn();
    bus.on(Say, handler);
    playback.step(bus);
    expect(playback.meta).toStrictEqual(new Date(7));
    expect(handler.mock.calls).toStrictEqual([[new Say({ what: nested(21) })]]);
    expect(() => encode(nested(22))).toThrow('more than 64 deep');
  });

  test('is refused at once for an unknown name, but decodes an input only when it plays', () => {
    const text = record(new Point(1, 2));
    expect(() => new Playback(text, { codec: withPoint({ name: 'Vector' }) })).toThrow(
      /line 2 .*no class named "Point"/,
    );
    const decodePoint = vi.fn(VALUES[0]!.decode);
    const playback = new Playback(text, { codec: withPoint({ decode: decodePoint }) });
    expect(decodePoint).not.toHaveBeenCalled();
    playback.step(new EventBus());
    expect(decodePoint).toHaveBeenCalledExactlyOnceWith([1, 2]);
  });
});

test.each([
  [Map, 'values to be an array'],
  [[Map], 'a value to be { type, name, encode, decode }'],
  [[{ ...VALUES[0], decode: undefined }], 'decode to be a function'],
  [[{ ...VALUES[0], name: '' }], 'name to be a string that is not empty'],
  [[{ ...VALUES[0], schema: {} }], 'an option (type, name, encode, decode)'],
  [[{ ...VALUES[0], type: () => {} }], 'type to be a class'],
  [[{ ...VALUES[0], type: Object }], 'other than Object'],
  [[{ ...VALUES[0], type: Float32Array }], 'or a typed array'],
  [[VALUES[0], { ...VALUES[1], name: 'Point' }], 'two values named "Point"'],
  [[VALUES[0], { ...VALUES[0], name: 'Spot' }], 'the class Point twice'],
])('an invalid list of values is refused: %#', (values, message) => {
  expect(() => new Codec({ events: [], values: values as never })).toThrow(message);
});
