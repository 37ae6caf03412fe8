/** Today's code against release 0.1.0. See release/README.md. */
import { readFileSync } from 'node:fs';
import * as core from 'knell';
import * as bridge from 'knell/bridge';
import * as codec from 'knell/codec';
import * as recording from 'knell/recording';
import { describe, expect, test } from 'vitest';
import { DelayedPort, runMicrotasks } from './delayed-port.js';
import { load } from './second-copy.js';
import { VALUES } from './values.js';

const today = { ...core, ...bridge, ...codec, ...recording };
const released = load(readFileSync('tests/wire/release/knell-0.1.0.txt', 'utf8')) as typeof today;

const hero = new (class Hero {})();
const BODIES = [
  'é🔔',
  [NaN, -0, undefined, 7n, null],
  { $cash: 1, '$:Map': [], hero },
  ...[0, 1, 2, 7000].map((length) => Uint8Array.from({ length }, (_, index) => index * 37)),
];

/** The same small game on either version. Today's codec also lists values, but none is used. */
function newGame(knell: typeof today) {
  class Say extends knell.DataEvent('Say')<{ body: unknown }> {}
  class Counted extends knell.DataEvent('Counted')<{ total: number }> {}
  const bus = new knell.EventBus();
  const said: unknown[] = [];
  const errors: string[] = [];
  let total = 0;
  bus.on(Say, ({ body }) => void said.push(body));
  bus.on(knell.Tick, ({ deltaMs }) => {
    bus.enqueue(new Counted({ total: (total += deltaMs * said.length) }));
  });
  const gameCodec = new knell.Codec({
    events: [Say],
    version: 1,
    refs: { toId: (object) => (object === hero ? 1 : undefined), fromId: () => hero },
    ...(knell === today && { values: VALUES }),
  });
  const onError = (error: Error) => void errors.push(error.message);
  const open = (port: DelayedPort) =>
    knell.openBridge(bus, port, { codec: gameCodec, send: [Say], receive: [Say], onError });
  const say = (...bodies: unknown[]) => bodies.forEach((body) => bus.emit(new Say({ body })));
  return { bus, Say, said, errors, open, say, options: { codec: gameCodec, check: [Counted] } };
}

function record(knell: typeof today) {
  const { bus, Say, options } = newGame(knell);
  const running = knell.startRecording(bus, { ...options, meta: { seed: 2n ** 64n } });
  for (let tick = 0; tick < 200; tick++) {
    const method = (['emit', 'enqueue', 'retain'] as const)[tick % 3]!;
    if (tick < BODIES.length) bus[method](new Say({ body: BODIES[tick] }));
    bus.emit(new knell.Tick(16 + (tick % 4) / 3));
    if (tick === 150) bus.discard();
    else bus.flush();
  }
  return running.text();
}

describe('a recording of the release', () => {
  const file = record(released);

  test.each([
    ['as it was written', file],
    ['with CRLF', file.replaceAll('\n', '\r\n')],
    ['in UTF-16', Buffer.from(`\ufeff${file}`, 'utf16le')],
  ])('plays today %s', (_, saved) => {
    const { bus, said, options } = newGame(today);
    const playback = new today.Playback(saved, options);
    while (playback.step(bus));
    expect(said).toStrictEqual(BODIES);
    expect(playback).toMatchObject({
      position: 200,
      meta: { seed: 2n ** 64n },
      divergence: undefined,
      incomplete: undefined,
    });
  });

  test("is the same as today's, byte for byte", () => {
    expect(record(today)).toBe(file);
  });
});

describe.each([
  ['the release opens first', released, today],
  ["today's opens first", today, released],
])('a bridge of the release and one of today, when %s,', (_, firstKnell, secondKnell) => {
  async function connect(isSimultaneous: boolean) {
    const [near, far] = DelayedPort.pair();
    const [first, second] = [newGame(firstKnell), newGame(secondKnell)];
    first.open(near);
    first.say('early');
    if (!isSimultaneous) await near.drain();
    const secondBridge = second.open(far);
    await near.drain();
    return { first, second, secondBridge, near, far };
  }

  test.each([false, true])('exchange the same messages both ways: %#', async (isSimultaneous) => {
    const { first, second, near, far } = await connect(isSimultaneous);
    first.say(...BODIES);
    second.say(...BODIES);
    await runMicrotasks();
    expect(near.incoming).toEqual(far.incoming);
    await near.drain();
    const all = ['early', ...BODIES, ...BODIES];
    expect([first.said, second.said]).toStrictEqual([all, all]);
    expect([first.errors, second.errors]).toEqual([[], []]);
  });

  test('report what a dispose loses, and go on after a reopening', async () => {
    const { first, second, secondBridge, near, far } = await connect(false);
    first.say('lost');
    await runMicrotasks();
    secondBridge.dispose();
    expect(far.isListenedTo).toBe(false);
    await near.drain();
    second.open(far);
    await near.drain();
    first.say('again');
    await near.drain();
    expect([second.said, second.errors]).toEqual([['early', 'again'], []]);
    expect(first.errors).toEqual([expect.stringContaining('with 1 event on the way')]);
  });
});

test("a sender of the release learns of a loss after today's receiver has reopened", async () => {
  const [near, far] = DelayedPort.pair();
  const [sender, receiver] = [newGame(released), newGame(today)];
  sender.open(near);
  const firstBridge = receiver.open(far);
  await near.drain();
  firstBridge.dispose();
  const secondBridge = receiver.open(far);
  sender.say(1, 2, 3);
  await runMicrotasks();
  await near.drain();
  sender.say(4, 5);
  await runMicrotasks();
  secondBridge.dispose();
  await near.drain();
  expect(receiver.said).toEqual([1, 2, 3]);
  expect(sender.errors.at(-1)).toContain('with 2 events on the way');
});
