/** The bridge over Node's real ports. Sockets are on loopback. */
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { Worker } from 'node:worker_threads';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { settled } from './fake-port.js';
import { bundle } from './second-copy.js';
import { echo, newSide, Spawn } from './sides.js';

const until = <Value>(read: () => Value) => expect.poll(read, { timeout: 60_000, interval: 5 });

describe('worker_threads', () => {
  /** It listens for the word "go", so that all before that is lost to a bridge opened later. */
  const script = bundle(`
    import { parentPort } from 'node:worker_threads';
    import { echo, newSide, Note } from './sides.ts';
    parentPort.on('message', function listener(word) {
      if (word === 'go') echo(parentPort).bus.on(Note, ({ body }) => body === 'die' && process.exit(3));
      if (word === 'work') {
        const { open, bus, say } = newSide();
        const bridge = open(parentPort);
        bus.once(Note, () => (say('done'), bridge.dispose()));
        parentPort.off('message', listener);
      }
    });`);

  async function start() {
    const worker = new Worker(await script, { eval: true });
    onTestFinished(async () => void (await worker.terminate()));
    const side = newSide();
    return { ...side, worker, bridge: side.open(worker) };
  }

  test('gets what was emitted before it was ready, with references nested in it', async () => {
    const { bus, units, worker, say, replies, errors } = await start();
    bus.emit(new Spawn({ id: 7 }));
    say({ deep: [units.get(7)] }, new Float64Array([NaN, 1]));
    await settled();
    worker.postMessage('go');
    await until(() => replies).toEqual(['my own unit 7', new Float64Array([NaN, 1])]);
    expect(errors).toEqual([]);
  });

  test('exits by itself after it has disposed its bridge', async () => {
    const { worker, say, notes } = await start();
    say('start');
    worker.postMessage('work');
    expect(await once(worker, 'exit')).toEqual([0]);
    expect(notes).toEqual(['start', 'done']);
  });

  test('that dies in mid-stream is reported, and so is one that is dead already', async () => {
    const { worker, bridge, open, say, replies, errors } = await start();
    worker.postMessage('go');
    say(1);
    await until(() => replies).toEqual([1]);
    say('die', 2);
    await until(() => errors).toEqual([expect.stringContaining('exited with code 3')]);
    expect([bridge.active, open(worker).active]).toEqual([false, false]);
    expect(worker.listenerCount('message')).toBe(0);
    await until(() => errors[1]).toContain('the worker has exited');
  });
});

describe('a MessageChannel', () => {
  test('carries a class both ways with no echo, beside other traffic, until it closes', async () => {
    const { port1, port2 } = new MessageChannel();
    const [a, b] = [newSide(), newSide()];
    const others: unknown[] = [];
    port2.addEventListener('message', ({ data }) => data?.knellBridge ?? others.push(data));
    a.open(port1);
    b.open(port2);
    a.say('a');
    b.say('b');
    for (const other of [null, 'text', { id: 1 }]) port1.postMessage(other);
    await until(() => [a.notes, b.notes]).toEqual([
      ['a', 'b'],
      ['b', 'a'],
    ]);
    port1.close();
    await until(() => b.errors).toEqual(["Knell's bridge has closed: the port closed."]);
    expect([others, b.notes.length]).toEqual([[null, 'text', { id: 1 }], 2]);
  });

  test('tells both sides of a mismatch', async () => {
    const { port1, port2 } = new MessageChannel();
    const [a, b] = [newSide(), newSide()];
    a.open(port1, { version: 1 });
    b.open(port2, { version: 2 });
    await until(() => a.errors).toEqual([expect.stringContaining('1 here and 2 on the other')]);
    await until(() => b.errors).toEqual([expect.stringContaining('2 here and 1 on the other')]);
    port1.close();
  });
});

test('sides come and go on a BroadcastChannel, and one of another version is ignored', async () => {
  const name = randomUUID();
  function join(version: number) {
    const side = newSide();
    const channel = new BroadcastChannel(name);
    onTestFinished(() => channel.close());
    return { ...side, channel, bridge: side.open(channel, { version }) };
  }
  const [a, b, c, old] = [join(1), join(1), join(1), join(0)] as const;
  a.say('a');
  await until(() => [b.notes, c.notes]).toEqual([['a'], ['a']]);
  b.bridge.dispose();
  c.say('c');
  await until(() => a.notes).toEqual(['a', 'c']);
  await until(() => old.errors).toHaveLength(3);
  await until(() => a.errors).toEqual([expect.stringContaining('ignores a side')]);
  expect([old.notes, b.notes, c.notes]).toEqual([[], ['a'], ['a', 'c']]);

  await until(() => c.errors).toHaveLength(1);
  c.channel.close();
  c.say('too late');
  await until(() => c.errors[1]).toContain('with 1 event unsent');
});

describe('a ws socket', () => {
  async function listen() {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0, maxPayload: 5_000_000 });
    await once(server, 'listening');
    const socket = new WebSocket(`ws://127.0.0.1:${(server.address() as AddressInfo).port}`);
    const client = newSide();
    client.open(socket);
    client.say('while connecting');
    const [accepted] = (await once(server, 'connection')) as [WebSocket];
    onTestFinished(() => {
      accepted.terminate();
      server.close();
    });
    const host = echo(accepted);
    await until(() => client.replies).toEqual(['while connecting']);
    return { client, socket, host, accepted };
  }

  test('goes on past junk, and reports a side that is cut off', async () => {
    const { client, socket, host, accepted } = await listen();
    for (const junk of ['hi', Buffer.from([1]), '{"knellBridge":1}']) socket.send(junk);
    client.say(2n);
    await until(() => client.replies[1]).toBe(2n);
    expect(host.errors).toEqual([expect.stringContaining('no well-formed message')]);
    accepted.terminate();
    await until(() => client.errors).toEqual([expect.stringContaining('closed with code 1006')]);
  });

  test("reports a frame past the server's maxPayload, which would else end the process", async () => {
    const { socket, host } = await listen();
    socket.send('a'.repeat(5_000_001));
    await until(() => host.errors).not.toEqual([]);
    expect(host.errors[0]).toContain('Max payload size exceeded');
  });

  test('reports a reader that cannot keep up, and holds a bounded amount for it', async () => {
    const { client, socket, accepted } = await listen();
    accepted.pause();
    for (let count = 0; count < 100 && client.errors.length === 0; count++) {
      client.say('a'.repeat(3_000_000));
      await settled();
    }
    expect(client.errors).toEqual([expect.stringContaining('cannot keep up')]);
    expect(socket.bufferedAmount).toBeLessThan(20_000_000);
  });
});
