import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { DataEvent, EventBus, Tick } from 'knell';
import { Codec } from 'knell/codec';
import { Playback, startRecording } from 'knell/recording';
import { describe, expect, test, vi } from 'vitest';
import { collectGarbage, isFreed } from '../support/memory.js';
import { Bounced, Moved, newToy, Push, Say } from './toy.js';

const FILE = readFileSync('tests/wire/toy-v1.jsonl', 'utf8');
const HEADER = FILE.slice(0, FILE.indexOf('\n') + 1);

function play(file: ConstructorParameters<typeof Playback>[0]) {
  const { bus, balls, said, options } = newToy();
  const playback = new Playback(file, options);
  while (playback.step(bus));
  const { meta, position, divergence, incomplete } = playback;
  return { meta, position, divergence, incomplete, places: balls.map(({ x }) => x), said };
}

const open = (file: unknown, options = {}) =>
  new Playback(file as string, { ...newToy().options, ...options });

describe('the file of format 1', () => {
  test('is the one that was first recorded', () => {
    expect(createHash('sha256').update(FILE).digest('hex')).toBe(
      'e79aeee8ca7602f12e567b0594b21cdeaa1555d41b7ccfa0cf681f3786cf46af',
    );
  });

  test('plays as it did then', () => {
    const last = { $cash: [Infinity, -Infinity], bytes: new Float32Array([0.5, -2]) };
    expect(play(FILE)).toStrictEqual({
      meta: { player: 'Zoë', seed: 2n ** 64n },
      position: 76,
      divergence: undefined,
      incomplete: undefined,
      places: [4.228616666666669, -11.692431250000002],
      said: ['é🔔', true, null, NaN, -0, 7n, undefined, last, 'bye'],
    });
  });

  test('is what a recording of its playback writes', () => {
    const { bus, options } = newToy();
    const playback = new Playback(FILE, options);
    const recording = startRecording(bus, { ...options, meta: playback.meta });
    while (playback.step(bus));
    expect(recording.text()).toBe(FILE);
  });
});

const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each<[string, string | ArrayBuffer | Uint8Array]>([
  ['an ArrayBuffer', new TextEncoder().encode(FILE).buffer],
  ['a byte-order mark in its text', `\ufeff${FILE}`],
  ['a byte-order mark in its bytes', Buffer.from(`\ufeff${FILE}`)],
  ['UTF-16', utf16(`\ufeff${FILE}`)],
  ['big-endian UTF-16', utf16(`\ufeff${FILE}`).swap16()],
  ['UTF-16 with no mark', utf16(FILE)],
  ['big-endian UTF-16 with no mark', utf16(FILE).swap16()],
  ['CRLF', FILE.replaceAll('\n', '\r\n')],
  ['CR', FILE.replaceAll('\n', '\r')],
  ['blank lines and indents', `\n${FILE.replaceAll('\n', ' \n\t\n  ')}`],
  ['no last line break', FILE.trim()],
  ["a chat's code block", `\`\`\`json\n${FILE}\`\`\``],
  ['unescaped letters', Buffer.from(FILE.replace('\\u00eb', 'ë'))],
  ['keys that a later Knell adds', FILE.replace('"game"', '"later":1,"game"')],
])('a file plays the same as %s', (_, file) => {
  expect(play(file)).toStrictEqual(play(FILE));
});

test('a file that is cut anywhere plays to its last whole line, and says so', () => {
  for (let end = HEADER.length; end < FILE.length - 1; end += end < 600 ? 20 : 1) {
    const whole = FILE.slice(0, FILE.lastIndexOf('\n', end));
    const played = play(FILE.slice(0, end));
    expect(played).toStrictEqual(play(whole));
    expect(played.incomplete).toContain(
      `cut short. It plays up to line ${whole.split('\n').length}:`,
    );
    expect(played.divergence).toBeUndefined();
  }
  expect(play(utf16(FILE).subarray(0, -21)).position).toBe(76);
});

describe('a file is refused', () => {
  test.each<[unknown, string]>([
    ['\n', 'line 1 of this recording. The file is empty'],
    ['Here is my bug:', 'line 1 of this recording. It is not one whole JSON value: "Here is'],
    ['{"name":"knell"}', 'not the header of a recording'],
    [FILE.replace('"version":1', '"version":2'), 'format is version 2, and this Knell reads'],
    [FILE.replace('toy 1', 'toy 0'), 'game version is "toy 0", and the codec\'s is "toy 1"'],
    [FILE.replace('"game":"toy 1",', ''), 'game version is none'],
    [FILE.replace('["Moved"]', '[1]'), 'not a list of names'],
    [FILE.replace('"Wind"', '"Gale"'), 'line 7 of this recording. Knell cannot decode "Gale"'],
    [FILE.replace(/\["steps",4.*\n/, ''), 'counts 76 ticks, and the file has 72'],
    [`${FILE.trim()},`, 'line 24 of this recording. It is not one whole JSON value'],
    [FILE.replace('"discard"]', '"disc').replaceAll('\n', '\r\n\r\n'), 'line 37 '],
    [FILE + FILE, 'two recordings'],
    [utf16(FILE).toString(), 'pass its bytes'],
    [Buffer.from(FILE.replace('\\u00eb', 'ë'), 'latin1'), 'save it as UTF-8'],
    [new Blob([FILE]), 'the text or the bytes of a recording'],
  ])('with its line and the cause: %#', (file, words) => {
    expect(() => open(file)).toThrow(words);
  });

  test.each([
    ['{}', 'not an array'],
    ['["jump"]', 'no kind of line'],
    ['["flush",1]', 'wrong length'],
    ['["emit","Say",[]]', 'not a plain object'],
    ['["emit","Say",{"__proto__":{}}]', 'may not replace'],
    [`["emit","Say",{"what":${'['.repeat(20_000)}${']'.repeat(20_000)}}]`, 'more than 64 deep'],
    ['["tick","Say",{}]', 'is not a Tick'],
    ['["steps",0.5,[1]]', 'not a whole number'],
    ['["steps",1e15,[1]]', 'limit of 1,000,000 ticks'],
    ['["steps",1,[1,2]]', 'at most one delta'],
    ['["steps",1,[]]', 'there has been none'],
    ['["steps",2,[1,-2]]', 'stands for no delta'],
    ['["steps",1,["1"]]', 'stands for no delta'],
    ['["steps",2,[1],"abcdef"]', 'six digits'],
    ['["end",0]', 'not an object'],
    ['["end",{"ticks":0,"stopped":1}]', 'not a string'],
  ])('at once, for a bad line: %#', (line, words) => {
    expect(() => open(HEADER + line)).toThrow(new RegExp(`line 2 .*${words}`));
  });

  test.each([
    ['['.repeat(60_000_000), 'It is nested more than 64 deep'],
    ['{},'.repeat(20_000_000), 'It has more than 1,000,000 values'],
  ])('before a line that is far past a limit is parsed: %#', (excess, words) => {
    expect(() => open(`${HEADER}["emit","Say",{"what":[${excess}`)).toThrow(words);
  });

  test('past the limit of its size', () => {
    expect(() => open(' '.repeat(64_000_001))).toThrow('more than 64,000,000 characters');
    expect(() => open(new Uint8Array(64_000_001).fill(32))).toThrow('more than 64,000,000');
  });

  test('if its checksums are of other classes', () => {
    expect(() => open(FILE, { check: [Moved, Push] })).toThrow('without checking "Push"');
    const names = Array.from({ length: 12 }, (_, index) => `"E${index}"`).join();
    expect(() => open(FILE.replace('"Moved"', `"Moved",${names}`))).toThrow('"E9" and 2 more');
  });

  test('by a schema or a decode only when its line is played', () => {
    const decode = () => {
      throw new RangeError();
    };
    const codec = new Codec({ events: [{ type: Say, decode }], version: 'toy 1' });
    const playback = open(`${HEADER}["emit","Say",1]`, { codec });
    expect(() => playback.step(new EventBus())).toThrow(
      /line 2 .*Say: its "decode" threw \(RangeError/,
    );
  });
});

describe('a recording', () => {
  test.each([
    ['a fixed step', () => 1000 / 60, 300_000],
    [
      "a browser's clock",
      (tick: number) => (tick + 1) * 16.7 - tick * 16.7 + (tick % 3) / 10,
      450_000,
    ],
    ['deltas that never repeat', (tick: number) => 16 + Math.sin(tick), 1_000_000],
  ])('of ten minutes at %s is small, and exact', (_, deltaAt, most) => {
    const { bus, balls, step, options } = newToy();
    const recording = startRecording(bus, options);
    for (let tick = 0; tick < 36_000; tick++) {
      if (tick % 60 === 0) bus.emit(new Push({ target: balls[0]!, force: 3 }));
      step(deltaAt(tick));
    }
    expect(recording.text().length).toBeLessThan(most);
    expect(play(recording.text())).toMatchObject({
      position: 36_000,
      divergence: undefined,
      places: balls.map(({ x }) => x),
    });
  });

  const what = 'a'.repeat(33_000_000);
  test.each([
    ['1,000,000 ticks', new Tick(1), 1_000_001, 1_000_000],
    ['64,000,000 characters', new Say({ what }), 2, 0],
  ])('stops before it passes %s, and can still be read', async (words, event, times, ticks) => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
    const bus = new EventBus();
    const codec = new Codec({ events: [Say] });
    const recording = startRecording(bus, { codec });
    for (let done = 0; done < times; done++) bus.emit(event);
    await Promise.resolve();
    expect(String(logged.mock.calls)).toContain(words);
    logged.mockRestore();
    expect(new Playback(recording.text(), { codec })).toMatchObject({
      ticks,
      incomplete: expect.stringContaining(words),
    });
  });

  test('plays events that are at the limits, or have brackets in their text', () => {
    const nested = (depth: number): unknown => (depth === 0 ? NaN : [nested(depth - 1)]);
    const said = [nested(63), Array(999_999).fill([]), '"['.repeat(200)];
    const { bus, options } = newToy();
    const recording = startRecording(bus, { ...options, meta: nested(64) });
    for (const each of said) bus.emit(new Say({ what: each }));
    const played = play(recording.text());
    expect([played.meta, played.said[0]]).toEqual([nested(64), nested(63)]);
    expect(JSON.stringify(played.said) === JSON.stringify(said)).toBe(true);
  });

  test('refuses wrong options before it begins', () => {
    const { bus, options } = newToy();
    expect(() => startRecording(bus, undefined as never)).toThrow('expected a Codec');
    expect(() => startRecording(bus, { ...options, check: [1 as never] })).toThrow('event class');
    expect(() => startRecording(bus, { ...options, meta: [new Date()] })).toThrow('meta[0]');
  });
});

describe('the checksum', () => {
  function sumOf(event: object) {
    const { bus, options } = newToy();
    const recording = startRecording(bus, options);
    bus.on(Tick, () => void bus.emit(event));
    bus.emit(new Tick(1));
    return JSON.parse(recording.text().split('\n')[1]!)[3];
  }
  const moved = (odd: unknown) => new Moved({ ball: 1, x: 2, odd });

  test('tells apart classes, fields, and primitives of every kind', () => {
    const events = [
      ...[0, -0, '0', 0n, 1 + 2 ** -52, 1, NaN, 'NaN', null, true, 'true', undefined].map(moved),
      new Moved({ ball: 2, x: 1 }),
      new Bounced({ ball: 1, x: 2, side: undefined as never }),
    ];
    expect(new Set(events.map(sumOf)).size).toBe(events.length);
  });

  test('ignores what engines and compilers may vary', () => {
    const otherNaN = new Float64Array(new Uint32Array([1, 0xfff80000]).buffer)[0];
    expect(sumOf(moved(otherNaN))).toBe(sumOf(moved(NaN)));
    expect(sumOf(new Moved({ x: 2, ball: 1 }))).toBe(sumOf(moved(undefined)));
    expect(sumOf(moved({ an: 'object' }))).toBe(sumOf(moved(undefined)));
  });

  test('outlives a getter that throws', () => {
    const get = () => JSON.parse('');
    expect(sumOf(Object.defineProperty(moved(1), 'odd', { get }))).toHaveLength(6);
  });

  test('is no longer taken once a playback that was dropped is collected', async () => {
    class Spy extends DataEvent('Spy', Moved) {}
    const { bus, options } = newToy();
    const get = vi.fn();
    const spy = Object.defineProperty(new Spy({ ball: 0, x: 0 }), 'x', { get });
    const isRead = () => (get.mockClear(), bus.emit(spy), get.mock.calls.length > 0);
    (() => new Playback(FILE, options).step(bus))();
    expect(isRead()).toBe(true);
    await expect.poll(() => collectGarbage().then(isRead), { timeout: 60_000 }).toBe(false);
  });

  test('keeps no bus alive whose handler holds the playback', async () => {
    const freed = await isFreed(() => {
      const { bus, options } = newToy();
      const playback = new Playback(FILE, options);
      bus.on(Say, () => playback.position);
      playback.step(bus);
      return bus;
    });
    expect(freed).toBe(true);
  });
});
