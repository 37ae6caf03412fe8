/** The bridge against a real `ws` server on the loopback address. */
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import ReconnectingWebSocket from 'partysocket/ws';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { echo, newSide } from './sides.js';

const until = <Value>(read: () => Value) => expect.poll(read, { timeout: 60_000, interval: 5 });
const MAX_PAYLOAD = 64_000;

/** Starts a server that opens a bridge for each client, and answers every note. */
async function startServer(port = 0) {
  const server = new WebSocketServer({ host: '127.0.0.1', port, maxPayload: MAX_PAYLOAD });
  const clients: ReturnType<typeof echo>[] = [];
  server.on('connection', (socket) => {
    socket.on('error', () => {});
    clients.push(echo(socket));
  });
  await once(server, 'listening');
  function stop() {
    for (const socket of server.clients) socket.terminate();
    return new Promise((resolve) => server.close(resolve));
  }
  onTestFinished(async () => void (await stop()));
  const address = server.address() as AddressInfo;
  return { clients, stop, port: address.port, url: `ws://127.0.0.1:${address.port}` };
}

describe('thousands of events in one frame', () => {
  const bodies = Array.from({ length: 5000 }, (_, index) => `é🔔 ${index}`);

  test('reach a server with maxPayload if the client sets maxMessageBytes', async () => {
    const { url } = await startServer();
    const { open, say, replies, errors } = newSide();
    open(new WebSocket(url), { maxMessageBytes: MAX_PAYLOAD });
    say(...bodies);
    await until(() => replies.length).toBe(bodies.length);
    expect([replies, errors]).toEqual([bodies, []]);
  });

  test('otherwise end the bridge with a report that names the option', async () => {
    const { url } = await startServer();
    const { open, say, errors } = newSide();
    open(new WebSocket(url));
    say(...bodies);
    await until(() => errors).toEqual([expect.stringMatching(/code 1009.*set maxMessageBytes/)]);
  });
});

test('a client that opens a bridge for each connection survives restarts of the server', async () => {
  let server = await startServer();
  const { open, say, replies, errors } = newSide();
  const reasons: string[] = [];
  let connectionCount = 0;
  const socket = new ReconnectingWebSocket(server.url, [], {
    WebSocket,
    minReconnectionDelay: 10,
    maxReconnectionDelay: 10,
    connectionTimeout: 60_000,
  });
  onTestFinished(() => socket.close());
  socket.addEventListener('open', () => {
    open(socket, { onClose: (reason) => reasons.push(reason) });
    say(`state ${++connectionCount}`);
  });
  await until(() => replies).toEqual(['state 1']);

  for (const round of [1, 2]) {
    await server.stop();
    await until(() => reasons).toHaveLength(round);
    say('while offline');
    // Wait for an attempt to fail, which must not call `onClose` again.
    await new Promise((resolve) => socket.addEventListener('error', resolve, { once: true }));
    server = await startServer(server.port);
    await until(() => replies.at(-1)).toBe(`state ${round + 1}`);
    expect(server.clients.map(({ notes }) => notes)).toEqual([[`state ${round + 1}`]]);
  }
  expect(replies).toEqual(['state 1', 'state 2', 'state 3']);
  expect(reasons).toEqual(Array(2).fill('the socket closed with code 1006'));
  expect(errors).toEqual(reasons.map((reason) => `Knell's bridge has closed: ${reason}.`));
});
