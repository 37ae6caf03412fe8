import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { Codec } from 'knell/codec';
import { Playback, startRecording } from 'knell/recording';
import { afterEach, expect, test } from 'vitest';
import { FakeSocket, settled } from './fake-port.js';
import { newSide, Note } from './sides.js';
import { newToy, Push, Say, SlowTick, Wind } from './toy.js';
import { Point, VALUES } from './values.js';

const RUNS = { seed: 20_161, numRuns: Number(process.env.FUZZ_RUNS ?? 1000) };
const FILE = readFileSync('tests/wire/toy-v1.jsonl');
const { codec } = newToy().options;

const prototypes = () =>
  [Object, Array, Function, Say, Push, Note].map(({ prototype }) => [
    Object.getPrototypeOf(prototype),
    Reflect.ownKeys(prototype),
  ]);
const before = prototypes();
const expectNoPrototypeChanged = () => expect(prototypes()).toEqual(before);
afterEach(expectNoPrototypeChanged);

const TAGS = ['$ref', '$number', '$bigint', '$undefined', '$Uint16Array', '$', '$$'];
const key = fc.oneof(fc.string({ unit: 'binary', maxLength: 3 }), fc.constantFrom(...TAGS));

/** All that can travel. */
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(fc.double(), fc.bigInt(), fc.string({ unit: 'binary' }), fc.boolean()),
    fc.constantFrom(null, undefined, -0, '\udc00'),
    fc.oneof(fc.float32Array(), fc.bigInt64Array(), fc.uint8ClampedArray()),
    fc.array(tie('value'), { maxLength: 4 }),
    fc.dictionary(key, tie('value'), { maxKeys: 4, noNullPrototype: true }),
  ),
}));

/** JSON that comes close to meaning something. */
const word = fc.constantFrom(
  ...TAGS,
  ...'__proto__ constructor prototype toString cancel length what target NaN AAA= 12'.split(' '),
  ...'Say Push Note SlowTick emit enqueue retain flush step steps ticks end sum'.split(' '),
);
const { junk } = fc.letrec((tie) => ({
  junk: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(word, fc.integer({ min: -2, max: 3 }), fc.jsonValue({ maxDepth: 0 })),
    fc.array(tie('junk'), { maxLength: 4 }),
    fc.array(fc.tuple(word, tie('junk')), { maxLength: 2 }).map(Object.fromEntries),
  ),
}));

/** An error of the engine's own counts as a crash. */
function expectClear(action: () => void, counts: { accepted: number; refused: number }) {
  try {
    action();
    counts.accepted++;
  } catch (error) {
    for (const each of error instanceof AggregateError ? error.errors : [error]) {
      expect(each.message).toMatch(/^Knell cannot (decode|play)/);
      expect(each.message).not.toMatch(/is not (a function|iterable)|Cannot (read|convert)/);
    }
    counts.refused++;
  }
}

function expectBothOutcomes<Input>(inputs: fc.Arbitrary<Input>, action: (input: Input) => void) {
  const counts = { accepted: 0, refused: 0 };
  fc.assert(
    fc.property(inputs, (input) => expectClear(() => action(input), counts)),
    RUNS,
  );
  expect(Math.min(counts.accepted, counts.refused)).toBeGreaterThan(10);
}

function playAll(file: string | Uint8Array) {
  const { bus, options } = newToy();
  // With no handlers, all that is thrown is Knell's.
  bus.clear();
  const playback = new Playback(file, options);
  while (playback.position < 200 && playback.step(bus));
}

test('what is encoded comes back equal', () => {
  fc.assert(
    fc.property(value, (what) => {
      const say = new Say({ what });
      expect(codec.decode(JSON.parse(JSON.stringify(codec.encode(say))))).toStrictEqual(say);
    }),
    RUNS,
  );
});

test('the decoder makes an untouched instance of any other input, or refuses it clearly', () => {
  const inputs = fc.oneof(fc.anything(), fc.tuple(fc.constant('Say'), junk));
  expectBothOutcomes(inputs, (input) => {
    const event = codec.decode(input);
    expect(Object.getPrototypeOf(event)).toBe(Say.prototype);
    expect(Object.keys(event).filter((name) => name in Say.prototype)).toEqual([]);
  });
});

test('typed arrays use the same base64 as btoa and atob', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (what) => {
      const $Uint8Array = btoa(String.fromCharCode(...what));
      expect(codec.encode(new Say({ what }))).toEqual(['Say', { what: { $Uint8Array } }]);
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 4 },
  );
  const attempt = (decode: () => ArrayLike<number>) => {
    try {
      return Array.from(decode()).join();
    } catch {
      return 'refused';
    }
  };
  const texts = fc.sample(fc.string({ unit: fc.constantFrom(...'AQz9+/== \n-é'.split('')) }), RUNS);
  const decodeText = ($Uint8Array: string) =>
    (codec.decode(['Say', { what: { $Uint8Array } }]) as Say).what as Uint8Array;
  expect(texts.map((text) => attempt(() => decodeText(text)))).toEqual(
    texts.map((text) => attempt(() => Buffer.from(atob(text), 'latin1'))),
  );
});

const withValues = new Codec({ events: [Say], values: VALUES });

test('listed values come back equal, in any nesting', () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(fc.double(), fc.string(), fc.date({ noInvalidDate: true })),
      fc.tuple(fc.double(), fc.double()).map(([x, y]) => new Point(x, y)),
      fc.array(fc.tuple(tie('tree'), tie('tree')), { maxLength: 2 }).map((pairs) => new Map(pairs)),
      fc.dictionary(fc.oneof(key, fc.constant('$:Map')), tie('tree'), {
        maxKeys: 2,
        noNullPrototype: true,
      }),
    ),
  }));
  fc.assert(
    fc.property(tree, (what) => {
      const say = new Say({ what });
      const text = JSON.stringify(withValues.encode(say));
      expect(withValues.decode(JSON.parse(text))).toStrictEqual(say);
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 4 },
  );
});

test('a tagged value becomes an instance of its listed class, or is refused with its path', () => {
  const names = ['Map', 'Point', 'Date', 'Say', 'Function', '__proto__', 'constructor', ''];
  const { tagged } = fc.letrec<{ tagged: object; data: unknown }>((tie) => ({
    tagged: fc.tuple(fc.constantFrom(...names), tie('data')).map(([name, data]) => ({
      [`$:${name}`]: data,
    })),
    data: fc.oneof(
      { maxDepth: 3 },
      junk,
      fc.tuple(fc.nat(), fc.nat()),
      tie('tagged'),
      fc.array(tie('data'), { maxLength: 2 }),
    ),
  }));
  const outcomes = fc.sample(tagged, RUNS).map((what) => {
    try {
      const made = (withValues.decode(['Say', { what }]) as { what: object }).what;
      return `$:${made.constructor.name}` === Object.keys(what)[0] ? made.constructor.name : made;
    } catch (error) {
      const hasPath = String(error).startsWith('TypeError: Knell cannot decode Say.what');
      return hasPath ? 'refused' : error;
    }
  });
  expect(new Set(outcomes)).toEqual(new Set(['Map', 'Point', 'Date', 'refused']));
});

test('any game plays back the same', () => {
  const move = fc.tuple(fc.nat(7), fc.oneof(fc.constantFrom(16, 17), fc.double()), value);
  fc.assert(
    fc.property(fc.array(move, { maxLength: 30, size: 'max' }), (moves) => {
      const { bus, balls, said, step, options } = newToy();
      const recording = startRecording(bus, options);
      for (const [choice, number, what] of moves) {
        [
          () => step(number),
          () => step(number),
          () => bus.emit(new SlowTick(number)),
          () => bus.flush(),
          () => bus.discard(),
          () => bus.emit(new Say({ what })),
          () => bus.enqueue(new Push({ target: balls[0]!, force: number })),
          () => bus.retain(new Wind({ speed: number })),
        ][choice]!();
      }
      const again = newToy();
      const playback = new Playback(recording.text(), again.options);
      while (playback.step(again.bus));
      expect([again.balls, again.said, playback.divergence]).toEqual([balls, said, undefined]);
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 4 },
  );
});

test('the reader plays a file with damaged bytes, or refuses it clearly', () => {
  const damage = fc.tuple(fc.nat(FILE.length), fc.nat(3), fc.uint8Array({ maxLength: 2 }));
  expectBothOutcomes(damage, ([at, lost, added]) => {
    playAll(Buffer.concat([FILE.subarray(0, at), added, FILE.subarray(at + lost)]));
  });
});

test('the reader plays a file with any value in any place, or refuses it clearly', () => {
  const lines = String(FILE).trim().split('\n');
  expectBothOutcomes(fc.tuple(fc.nat(lines.length - 1), fc.nat(4), junk), ([at, place, data]) => {
    const entry = JSON.parse(lines[at]!);
    entry[Object.keys(entry)[place] ?? place] = data;
    playAll(lines.with(at, JSON.stringify(entry)).join('\n'));
  });
});

test('a bridge outlives any message', async () => {
  const { open, notes, errors } = newSide();
  const port = new FakeSocket();
  open(port);
  const kind = fc.constantFrom(
    'hello',
    'welcome',
    'events',
    'bye',
    'receipt',
    'ping',
    'pong',
    'other',
  );
  const list = fc.oneof(junk, fc.array(word), fc.tuple(fc.constant('Note'), junk));
  const message = fc.record({
    kind,
    from: junk,
    to: fc.option(junk, { nil: undefined, freq: 2 }),
    receipts: fc.oneof(junk, fc.boolean()),
    heard: junk,
    send: list,
    receive: list,
    events: list,
  });
  for (const each of fc.sample(message, RUNS)) port.tell(each);
  port.tell({ kind: 'events', events: ['Note', { body: 'still here' }] });
  await settled();
  expect(notes.at(-1)).toBe('still here');
  expect(errors.length).toBeGreaterThan(10);
  expect(errors.filter((text) => !text.startsWith('Knell'))).toEqual([]);
});
