/** No event may be lost without a report when bridges are disposed and reopened. */
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { DelayedPort, runMicrotasks } from './delayed-port.js';
import { FakeSocket } from './fake-port.js';
import { newSide, Note, type SideOptions, Spawn } from './sides.js';

const range = (from: number, to: number) =>
  Array.from({ length: to - from }, (_, index) => from + index);
const lost = (count: number) => expect.stringContaining(`with ${count} events on the way`);

function sideOn(port: DelayedPort, options?: SideOptions) {
  const side = { ...newSide(), port };
  let bridge: ReturnType<typeof side.open> | undefined;
  const dispose = () => bridge?.dispose();
  const reopen = () => void (dispose(), (bridge = side.open(port, options)));
  return { ...side, dispose, reopen, isOpen: () => bridge?.active === true };
}

async function connect(receiverOptions?: SideOptions) {
  const [near, far] = DelayedPort.pair();
  const [sender, receiver] = [sideOn(near), sideOn(far, receiverOptions)];
  sender.reopen();
  receiver.reopen();
  await near.drain();
  return { sender, receiver, drain: () => near.drain() };
}

afterEach(() => void vi.useRealTimers());

describe('events that are on the way', () => {
  test('to a reopened bridge arrive with no report, and later losses are still reported', async () => {
    const { sender, receiver, drain } = await connect();
    receiver.reopen();
    sender.say(...range(0, 10));
    await runMicrotasks();
    await drain();
    expect([receiver.notes, sender.errors, receiver.errors]).toEqual([range(0, 10), [], []]);

    sender.say(...range(10, 20));
    await runMicrotasks();
    receiver.dispose();
    await drain();
    expect([receiver.notes, sender.errors]).toEqual([range(0, 10), [lost(10)]]);
    expect(receiver.port.isListenedTo).toBe(false);
  });

  test('are reported only if they arrive before the bridge is reopened', async () => {
    const { sender, receiver, drain } = await connect();
    receiver.dispose();
    for (const batch of [range(0, 2), range(2, 5)]) {
      sender.say(...batch);
      await runMicrotasks();
    }
    receiver.port.deliver();
    receiver.reopen();
    await drain();
    expect([receiver.notes, sender.errors]).toEqual([range(2, 5), [lost(2)]]);
  });

  test('are reported when both sides dispose at the same time', async () => {
    const { sender, receiver, drain } = await connect();
    sender.say(1, 2);
    sender.dispose();
    receiver.dispose();
    await drain();
    expect([receiver.notes, sender.errors, receiver.errors]).toEqual([[], [lost(2)], []]);
  });

  test('reach the new bridge when a handler reopens it in the middle of a message', async () => {
    const { sender, receiver, drain } = await connect();
    receiver.bus.once(Note, receiver.reopen);
    sender.say(1, 2, 3);
    await drain();
    expect([receiver.notes, sender.errors]).toEqual([[1, 2, 3], []]);
  });

  test.each(['closes', 'stays silent'])('are reported if the port then %s', async (ending) => {
    vi.useFakeTimers();
    const { sender, receiver } = await connect();
    receiver.dispose();
    sender.say(1, 2);
    await runMicrotasks();
    sender.port.deliver();
    if (ending === 'closes') sender.port.dispatchEvent(new Event('close'));
    await vi.advanceTimersByTimeAsync(ending === 'closes' ? 0 : 10_000);
    expect(sender.errors).toEqual([lost(2)]);
  });
});

test('events that waited arrive when the receiver opens, disposes and opens at once', async () => {
  const [near, far] = DelayedPort.pair();
  const [sender, receiver] = [sideOn(near), sideOn(far)];
  sender.reopen();
  sender.say(1, 2);
  await near.drain();
  receiver.reopen();
  receiver.reopen();
  await near.drain();
  expect([receiver.notes, sender.errors]).toEqual([[1, 2], []]);
});

test.each(['before the flush', 'just after the flush', 'in a handler'])(
  'events that are held for a flush are reported once if the bridge is disposed %s',
  async (when) => {
    const { sender, receiver, drain } = await connect({ queue: true });
    sender.bus.emit(new Spawn({ id: 1 }));
    sender.say(sender.units.get(1), 2, 3);
    await drain();
    if (when === 'in a handler') receiver.bus.once(Note, receiver.dispose);
    if (when === 'before the flush') receiver.dispose();
    receiver.bus.flush();
    if (when === 'just after the flush') receiver.dispose();
    await drain();
    const count = 3 - receiver.notes.length;
    expect([count, sender.errors]).toEqual([when === 'in a handler' ? 2 : 3, []]);
    expect(receiver.errors).toEqual([expect.stringContaining(`${count} events undelivered`)]);
  },
);

test('an event that is still in the queue does not go back over a reopened bridge', async () => {
  const { sender, receiver, drain } = await connect({ queue: true });
  sender.say(1);
  await drain();
  receiver.reopen();
  receiver.bus.flush();
  await drain();
  expect([sender.notes, receiver.notes]).toEqual([[1], [1]]);
});

describe('a disposed bridge', () => {
  test('stops listening after ten seconds without a receipt, and reports nothing', async () => {
    vi.useFakeTimers();
    const { sender } = await connect();
    sender.say(1);
    sender.dispose();
    expect(sender.port.isListenedTo).toBe(true);
    await vi.advanceTimersByTimeAsync(10_000);
    expect([sender.port.isListenedTo, sender.errors, vi.getTimerCount()]).toEqual([false, [], 0]);
  });

  test('ignores what its socket does while it waits for the receipt', async () => {
    const { open, errors } = newSide();
    const socket = new FakeSocket();
    const bridge = open(socket);
    socket.tell({ kind: 'hello', from: 'far', receipts: true, send: [], receive: [] });
    await runMicrotasks();
    errors.length = 0;
    bridge.dispose();
    socket.tell({ kind: 'receipt', from: 'far', to: 'another bridge', heard: 0 });
    socket.tell({ kind: 'bye', from: 'another peer', heard: 0 });
    socket.tell({ kind: 'nonsense' });
    for (const name of ['error', 'open', 'close']) socket.dispatchEvent(new Event(name));
    await runMicrotasks();
    expect([errors, socket.kinds]).toEqual([[], ['hello', 'welcome', 'bye']]);
  });
});

test("a new peer's events are counted for it, although the last peer's receipt is missing", () => {
  vi.useFakeTimers();
  const socket = new FakeSocket();
  const bridge = newSide().open(socket);
  const to = (socket.sent[0] as { from?: string }).from;
  socket.tell({ kind: 'welcome', from: 'old', to, send: [], receive: [] });
  socket.tell({ kind: 'bye', from: 'old', to, heard: 0 });
  socket.tell({ kind: 'welcome', from: 'new', to, send: [], receive: [] });
  socket.tell({ kind: 'events', events: ['Note', { body: 1 }] });
  bridge.dispose();
  expect(socket.sent.at(-1)).toMatchObject({ kind: 'bye', to: 'new', heard: 1 });
});

test('a peer that never sends its receipts cannot make a bridge wait for many', () => {
  vi.useFakeTimers();
  const socket = new FakeSocket();
  newSide().open(socket);
  const to = (socket.sent[0] as { from?: string }).from;
  for (const from of range(0, 500)) {
    socket.tell({ kind: 'hello', from, receipts: true, send: [], receive: [] });
    socket.tell({ kind: 'bye', from, to, heard: 0 });
  }
  expect(vi.getTimerCount()).toBe(100);
});

test('bridges connect and reopen over a port that delivers synchronously', async () => {
  class SynchronousPort extends DelayedPort {
    override postMessage(message: { knellBridge: string }) {
      super.postMessage(message);
      this.other.deliver();
    }
  }
  const [near, far] = SynchronousPort.pair();
  const [a, b] = [sideOn(near), sideOn(far)];
  a.reopen();
  for (const round of [1, 2]) {
    b.reopen();
    a.say(`a${round}`);
    await runMicrotasks();
    b.say(`b${round}`);
    await runMicrotasks();
  }
  const all = ['a1', 'b1', 'a2', 'b2'];
  expect([a.notes, b.notes, a.errors, b.errors]).toEqual([all, all, [], []]);
});

describe('in any order of opening, disposing, emitting and delivering', () => {
  const ACTIONS = [
    ...['open', 'open', 'reopen', 'dispose', 'dispose in a handler', 'reopen in a handler'],
    ...['emit', 'emit', 'emit', 'emit', 'flush', 'drain'],
    ...Array<string>(8).fill('deliver'),
  ];
  const step = fc.record({
    who: fc.nat(1),
    action: fc.constantFrom(...ACTIONS),
    count: fc.integer({ min: 1, max: 12 }),
    awaits: fc.boolean(),
  });
  const options = fc.record({ queue: fc.boolean(), maxMessageBytes: fc.constantFrom(250, 9000) });
  const scenario = fc.record({
    steps: fc.array(step, { maxLength: 80, size: 'max' }),
    optionsOfSides: fc.tuple(options, options),
    endsOpen: fc.boolean(),
  });
  type Scenario = typeof scenario extends fc.Arbitrary<infer Value> ? Value : never;

  async function play({ steps, optionsOfSides, endsOpen }: Scenario) {
    const ports = DelayedPort.pair();
    const sides = ports.map((port, index) => ({
      ...sideOn(port, optionsOfSides[index]),
      sentCount: 0,
      inHandler: undefined as (() => void) | undefined,
    }));
    for (const [index, side] of sides.entries()) {
      side.bus.on(Note, ({ body }) => {
        if ((body as number[])[0] === index) return;
        side.inHandler?.();
        side.inHandler = undefined;
      });
    }
    for (const { who, action, count, awaits } of steps) {
      const side = sides[who]!;
      if (action === 'reopen' || (action === 'open' && !side.isOpen())) side.reopen();
      if (action === 'dispose') side.dispose();
      if (action === 'dispose in a handler') side.inHandler = side.dispose;
      if (action === 'reopen in a handler') side.inHandler = side.reopen;
      if (action === 'flush') side.bus.flush();
      if (action === 'deliver') side.port.deliver();
      if (action === 'drain') await side.port.drain();
      if (action === 'emit' && side.isOpen()) {
        side.say(...range(0, count).map(() => [who, side.sentCount++]));
      }
      if (awaits) await runMicrotasks();
    }
    for (const side of sides) {
      side.inHandler = undefined;
      if (!endsOpen) side.dispose();
      else if (!side.isOpen()) side.reopen();
    }
    await ports[0].drain();
    for (const side of sides) side.bus.flush();
    await ports[0].drain();
    return sides;
  }

  const countIn = (errors: string[]) =>
    errors.reduce((sum, text) => sum + Number(/with (\d+) events? /.exec(text)?.[1] ?? 0), 0);

  test('every event is delivered once and in order, or counted in exactly one report', async () => {
    vi.useFakeTimers();
    const totals = { delivered: 0, lostOnTheWay: 0 };
    const property = fc.asyncProperty(scenario, async (input) => {
      const sides = await play(input);
      for (const [index, sender] of sides.entries()) {
        const notes = sides[1 - index]!.notes as [who: number, serial: number][];
        const serials = notes.filter(([who]) => who === index).map(([, serial]) => serial);
        expect(serials).toEqual([...new Set(serials)].sort((a, b) => a - b));
        expect(serials.length + countIn(sender.errors)).toBe(sender.sentCount);
        const ownNotes = (sender.notes as number[][]).filter(([who]) => who === index);
        expect(ownNotes).toHaveLength(sender.sentCount);
        expect(sender.port.isListenedTo).toBe(input.endsOpen);
        totals.delivered += serials.length;
        totals.lostOnTheWay += countIn(sender.errors.filter((text) => text.includes('the way')));
      }
    });
    await fc.assert(property, { seed: 8128, numRuns: Number(process.env.FUZZ_RUNS ?? 400) });
    expect(Math.min(totals.delivered, totals.lostOnTheWay)).toBeGreaterThan(100);
  });
});
