import { DataEvent, EventBus, Tick } from 'knell';
import { openBridge } from 'knell/bridge';
import { Codec } from 'knell/codec';
import { Playback, startRecording } from 'knell/recording';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { isFreed } from '../support/memory.js';
import { FakeSocket, settled } from './fake-port.js';
import { newSide, Note, Reply, type SideOptions, Spawn } from './sides.js';

function connect(options?: SideOptions, isGreeted = true) {
  const side = newSide();
  const port = new FakeSocket();
  const bridge = side.open(port, options);
  if (isGreeted) port.greet();
  const arrive = (...events: unknown[]) => port.tell({ kind: 'events', events });
  async function expectErrors(...words: string[]) {
    await settled();
    expect(side.errors.splice(0)).toEqual(words.map((each) => expect.stringContaining(each)));
  }
  return { ...side, port, bridge, arrive, expectErrors };
}

const note = (body: unknown) => ['Note', { body }];
const repeat = (times: number, event: unknown[]) => Array(times).fill(event).flat();

afterEach(() => void vi.useRealTimers());

describe('what leaves', () => {
  test('goes in one message a task, causes first, as it was emitted, unless canceled', async () => {
    const { bus, port, say, expectErrors } = connect();
    bus.once(Note, (event) => {
      event.body = 'changed';
      bus.emit(new Reply({ body: 'effect' }));
    });
    bus.on(Note, (event) => event.cancel(), { filter: ({ body }) => typeof body === 'object' });
    say('cause', ['canceled'], new Date());
    bus.emit(new Tick(1));
    await settled();
    bus.retain(new Note({ body: 'retained' }));
    bus.on(Note, () => {}, { replay: true });
    bus.enqueue(new Note({ body: 'flushed' }));
    bus.flush();
    bus.enqueue(new Note({ body: 'still queued' }));
    await expectErrors();
    expect(port.batches).toEqual([
      [...note('cause'), 'Reply', { body: 'effect' }],
      [...note('retained'), ...note('flushed')],
    ]);
  });

  test('skips and reports an event that cannot travel', async () => {
    class Whisper extends DataEvent('Whisper', Note) {}
    const { bus, port, say, expectErrors } = connect();
    say(1, new Map(), 'a'.repeat(4_000_000), 2);
    bus.emit(new Whisper({ body: 3 }));
    await expectErrors('Note.body: it is an instance of Map', 'Whisper', 'dropped a "Note"');
    expect(port.batches).toEqual([[...note(1), ...note(2)]]);
  });

  test('is split into messages that the other side accepts', async () => {
    const { port, say } = connect();
    say(...Array(5).fill('a'.repeat(1_500_000)));
    await settled();
    expect(port.batches.map((batch) => batch.length / 2)).toEqual([2, 2, 1]);
  });

  test.each([
    [100_000, 1],
    [5, 'a'.repeat(3_000_000)],
  ])('waits for the other side up to a limit, of %i here', async (kept, body) => {
    const { port, say, expectErrors } = connect({}, false);
    for (let count = 0; count <= kept; count++) say(body);
    say('small, but after a gap');
    await expectErrors('not ready, and no more can wait');
    port.greet();
    await expectErrors('dropped 2 events in all');
    expect(port.batches.flat().length / 2).toBe(kept);
  });

  test('is dropped and counted while the socket cannot keep up', async () => {
    const { port, say, expectErrors } = connect();
    port.bufferedAmount = 16_000_001;
    say(1, 2);
    await expectErrors('cannot keep up');
    say(3);
    port.tell({ kind: 'ping' });
    await expectErrors();
    port.bufferedAmount = 0;
    say(4);
    await expectErrors('dropped 3 events in all');
    expect(port.kinds).toEqual(['hello', 'welcome', 'events']);
  });
});

describe('what comes in', () => {
  test('never goes back, even from the queue, but goes on over another bridge', async () => {
    const { bus, port, open, arrive } = connect({ queue: true });
    const onward = new FakeSocket();
    open(onward);
    onward.greet();
    arrive(...note(1));
    expect(bus.flush()).toBe(1);
    await settled();
    expect([port.batches, onward.batches]).toEqual([[], [note(1)]]);
  });

  test('is only of the classes in receive', async () => {
    const { units, notes, arrive, expectErrors } = connect({ send: [], receive: [Note] });
    arrive('Spawn', { id: 1 }, ...note(1));
    await expectErrors('does not receive "Spawn"');
    expect([units.size, notes]).toEqual([0, [1]]);
  });

  test('goes on past bad messages, bad events and handlers that throw', async () => {
    const { bus, port, notes, arrive, expectErrors } = connect();
    port.arrive('{"knellBridge":1,');
    port.arrive(`{"knellBridge":${' '.repeat(4_000_000)}`);
    port.tell({ knellBridge: 2 });
    port.tell({ kind: 'events', events: ['Note'] });
    port.tell({ kind: 'events', events: note(0), game: 2 });
    bus.once(Note, () => JSON.parse(''));
    arrive(...note(1), 'Note', { cancel: 1 }, ...note(2));
    await expectErrors(
      'not JSON',
      'more than 4,000,000',
      'protocol is version 2',
      'no well-formed message',
      'version is 1 here and 2 on the other side',
      'JSON',
      'Note.cancel',
    );
    expect(notes).toEqual([1, 2]);
  });

  test('cannot flood the log from one message', async () => {
    const { notes, arrive, expectErrors } = connect();
    arrive(...repeat(500, ['Note', 1]), ...note(1));
    await expectErrors(...Array(10).fill('cannot decode'), 'faults in 500 events');
    expect(notes).toEqual([1]);
  });

  test('cannot flood it through a handler either, whatever that throws', async () => {
    const { bus, notes, arrive, expectErrors } = connect();
    bus.on(Note, ({ body }) => {
      throw body;
    });
    arrive(...repeat(500, note('no')));
    await expectErrors(...Array(10).fill('"no"'), 'faults in 500 events');
    expect(notes).toHaveLength(500);
  });

  test('leaves other traffic alone', async () => {
    const { port, expectErrors } = connect();
    for (const data of ['hi', '{"kind":"ping"}', new ArrayBuffer(1), null]) port.arrive(data);
    await expectErrors();
    expect(port.kinds).toEqual(['hello', 'welcome']);
  });

  test('is input to a recording', () => {
    const { bus, arrive } = connect();
    const codec = new Codec({ events: [Note] });
    const recording = startRecording(bus, { codec });
    arrive(...note('from afar'));
    const again = newSide();
    new Playback(recording.text(), { codec }).step(again.bus);
    expect(again.notes).toEqual(['from afar']);
  });
});

describe('an event about an entity', () => {
  const life = (id: number) => ['Spawn', { id }, ...note({ $ref: id }), 'Despawn', { id }];

  test('finds one that the same batch made, and is reported before and after its life', async () => {
    const { notes, arrive, expectErrors } = connect();
    arrive(...note({ $ref: 7 }), ...life(7), ...note({ $ref: 7 }), ...note('end'));
    await expectErrors('Note.body: no entity has the id 7', 'no entity has the id 7');
    expect(notes).toEqual([{ id: 7 }, 'end']);
  });

  test('whose Spawn is still queued follows that flush, in order', async () => {
    const { bus, notes, arrive, expectErrors } = connect({ queue: true });
    arrive(...life(1), ...life(2));
    arrive(...note({ $ref: 3 }), ...note('end'));
    await expectErrors();
    expect(notes).toEqual([]);
    bus.flush();
    await expectErrors('no entity has the id 3');
    expect([notes, bus.queued]).toEqual([[{ id: 1 }, { id: 2 }, 'end'], 0]);
  });

  test('that is held has a limit, and goes with a discard or a report', async () => {
    const { bus, bridge, notes, port, expectErrors, arrive } = connect({ queue: true });
    port.tell({ kind: 'events', events: [...life(1), ...repeat(100_000, note(0))] });
    await expectErrors('dropped 2 events: 100,000 wait');
    bus.discard();
    bus.flush();
    arrive(...life(2));
    bridge.dispose();
    await expectErrors('with 2 events undelivered');
    expect(notes).toEqual([]);
  });
});

describe('the handshake', () => {
  test('names the classes that differ, once, and the rest still cross', async () => {
    const side = connect({ send: [Note, Spawn], receive: [Note] }, false);
    const hello = { from: 'far', game: 1, send: ['Note', 'Taunt'], receive: ['Note'] };
    side.port.tell({ kind: 'hello', ...hello });
    side.port.tell({ kind: 'welcome', ...hello });
    side.arrive('Taunt', {}, ...note(1));
    await side.expectErrors(
      'sends "Spawn", which the other side does not receive; and it does not receive "Taunt"',
    );
    expect(side.notes).toEqual([1]);
  });

  test('names both versions, answers, and ends the bridge', async () => {
    const { port, bridge, say, expectErrors } = connect({ version: 2 }, false);
    say(1);
    port.greet();
    await expectErrors("with 1 event unsent: the game's version is 2 here and 1 on the other");
    expect([bridge.active, port.kinds]).toEqual([false, ['hello', 'welcome']]);
  });

  test('remembers a bounded number of names', async () => {
    const { port, arrive, expectErrors } = connect({}, false);
    port.greet(
      'far',
      Array.from({ length: 1001 }, (_, index) => `E${index}`),
    );
    arrive('E0', {}, 'E1000', {});
    await expectErrors('and 991 more', 'does not receive "E0"');
  });
});

describe('the end', () => {
  test('by dispose, even in a handler, sends what is left and takes no more', async () => {
    const { bus, port, bridge, notes, arrive, expectErrors } = connect();
    bus.on(Note, () => bus.emit(new Reply({ body: 'last' })));
    bus.on(Reply, () => bridge.dispose());
    arrive(...note(1), ...note(2));
    bridge.dispose();
    arrive(...note(3));
    await expectErrors();
    expect(notes).toEqual([1]);
    expect(port.sent.slice(2)).toMatchObject([
      { events: ['Reply', { body: 'last' }] },
      { kind: 'bye', heard: 1 },
    ]);
  });

  test('by dispose is quiet on a port that has just been closed', async () => {
    const { port, bridge, expectErrors } = connect();
    port.readyState = 2;
    bridge.dispose();
    await expectErrors();
  });

  test('leaves nothing on the port', async () => {
    const port = new FakeSocket();
    const freed = await isFreed(() => {
      const { bus, open } = newSide();
      open(port).dispose();
      return bus;
    });
    expect([freed, port.kinds]).toEqual([true, ['hello', 'bye']]);
  });

  test('of the other bridge is reported if it costs events, and a new one may follow', async () => {
    const { port, say, expectErrors } = connect();
    say(1, 2, 3);
    await settled();
    port.tell({ kind: 'bye', heard: 1 });
    await expectErrors('with 2 events on the way');
    say(4);
    await expectErrors('wait for a new bridge');
    port.greet('next');
    expect(port.batches.at(-1)).toEqual(note(4));
    port.tell({ kind: 'bye', heard: 1 });
    port.dispatchEvent(new Event('close'));
    await expectErrors();
  });

  test('of the port is reported with what it cost, also if no event tells of it', async () => {
    const { port, bridge, say, expectErrors } = connect();
    port.dispatchEvent(new Event('error'));
    port.readyState = 2;
    say(1, 2);
    await expectErrors('error on its socket', 'with 2 events unsent: the socket is closed');
    expect(bridge.active).toBe(false);
  });

  test('of a side that gives no sign is reported after ten seconds', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    const { port, say, expectErrors } = connect();
    for (const body of [1, 2]) {
      say(body);
      await settled();
    }
    vi.advanceTimersByTime(10_000);
    port.tell({ kind: 'pong' });
    vi.advanceTimersByTime(60_000);
    await expectErrors();
    expect(vi.getTimerCount()).toBe(0);

    say(3);
    await settled();
    vi.advanceTimersByTime(25_000);
    await expectErrors('no answer for 10 seconds');
    port.tell({ kind: 'ping' });
    expect(port.kinds.slice(4)).toEqual(['ping', 'events', 'ping', 'ping', 'ping', 'pong']);
  });

  test('of a socket does not cost the events that come after a last ping', async () => {
    const { port, notes, arrive, expectErrors } = connect();
    port.readyState = 2;
    port.tell({ kind: 'ping' });
    arrive(...note('last'));
    port.dispatchEvent(Object.assign(new Event('close'), { code: 1001 }));
    await expectErrors('the socket closed with code 1001');
    expect(notes).toEqual(['last']);
  });

  test('of a worker that did not load is reported, as is an error before its bridge opens', async () => {
    const { open, errors } = newSide();
    const worker = Object.assign(new EventTarget(), { postMessage() {} });
    const throwIn = (message: string) =>
      worker.dispatchEvent(Object.assign(new Event('error'), { message }));
    const bridge = open(worker);
    throwIn('SyntaxError');
    const data = { knellBridge: '{"knellBridge":1,"kind":"pong"}' };
    worker.dispatchEvent(new MessageEvent('message', { data }));
    throwIn('a later one, which is not the concern of the bridge');
    expect(bridge.active).toBe(true);
    worker.dispatchEvent(new Event('error'));
    await settled();
    expect(errors).toEqual([
      'Knell\'s bridge is waiting for a worker that has thrown "SyntaxError".',
      "Knell's bridge has closed: the worker did not load.",
    ]);
  });
});

test('wrong arguments are refused before anything is sent', () => {
  const bus = new EventBus();
  const port = new FakeSocket();
  const codec = new Codec({ events: [Note] });
  const window = Object.assign(new EventTarget(), { postMessage() {}, window: {} });
  window.window = window;
  for (const wrong of [undefined, {}, { postMessage() {} }, window]) {
    expect(() => openBridge(bus, wrong as never, { codec })).toThrow('expected a Worker');
  }
  expect(() => openBridge(bus, port, {} as never)).toThrow('a Codec');
  expect(() => openBridge(bus, port, { codec, send: [Reply] })).toThrow('that the codec lists');
  expect(() => openBridge(bus, port, { codec, receive: Note as never })).toThrow('an array');
  expect(port.sent).toEqual([]);
  openBridge(bus, port, { codec });
  expect(() => openBridge(bus, port, { codec })).toThrow('no open bridge');
});
