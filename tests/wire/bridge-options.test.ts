import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { DelayedPort, runMicrotasks } from './delayed-port.js';
import { FakeSocket } from './fake-port.js';
import { echo, newSide, type SideOptions } from './sides.js';

class MeasuredSocket extends FakeSocket {
  readonly sizes: number[] = [];
  override send(text: string) {
    this.sizes.push(Buffer.byteLength(text));
    super.send(text);
  }
}

function connect(options: SideOptions) {
  const side = newSide();
  const socket = new MeasuredSocket();
  const bridge = side.open(socket, options);
  socket.greet();
  return { ...side, socket, bridge };
}

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

describe('maxMessageBytes', () => {
  const sizeOf = (events: unknown[]) =>
    Buffer.byteLength(JSON.stringify({ knellBridge: 1, kind: 'events', game: 1, events }));

  test('fills each message as far as the limit in UTF-8 allows, and keeps the order', async () => {
    const unit = fc.constantFrom('a', '"', '\x7f', '\x80', '߿', 'ࠀ', '\ue000', '🔔', '\ud800');
    const bodies = fc.array(fc.string({ unit, maxLength: 20 }), { maxLength: 40, size: 'max' });
    const limit = fc.integer({ min: 200, max: 400 });
    const property = fc.asyncProperty(bodies, limit, async (said, maxMessageBytes) => {
      const { socket, say, bridge, errors } = connect({ maxMessageBytes });
      say(...said);
      bridge.dispose();
      await runMicrotasks();
      const { batches } = socket;
      expect([batches.flat(), errors]).toEqual([said.flatMap((body) => ['Note', { body }]), []]);
      expect(Math.max(...socket.sizes)).toBeLessThanOrEqual(maxMessageBytes);
      for (const [index, next] of batches.slice(1).entries()) {
        expect(sizeOf([...batches[index]!, ...next.slice(0, 2)])).toBeGreaterThan(maxMessageBytes);
      }
    });
    await fc.assert(property, { seed: 496, numRuns: 200 });
  });

  test('reports and skips an event that cannot fit alone', async () => {
    const largest = 'é'.repeat(500);
    const maxMessageBytes = sizeOf(['Note', { body: largest }]);
    const { socket, say, errors } = connect({ maxMessageBytes });
    say(largest, `${largest}a`, 'next');
    await runMicrotasks();
    expect(socket.batches).toEqual([largest, 'next'].map((body) => ['Note', { body }]));
    expect(errors).toEqual([
      'Knell\'s bridge dropped a "Note": a message holds at most 1,072 bytes (maxMessageBytes).',
    ]);
  });

  test('does not raise the limit on characters', async () => {
    const { say, errors } = connect({ maxMessageBytes: 5_000_000 });
    say('a'.repeat(4_000_000));
    await runMicrotasks();
    expect(errors).toEqual([expect.stringContaining('4,000,000 characters')]);
  });

  test('is refused if it is no count, or has no room for the greeting', () => {
    const socket = new FakeSocket();
    const { open } = newSide();
    expect(() => open(socket, { maxMessageBytes: 0.5 })).toThrow('a whole number above 0');
    expect(() => open(socket, { maxMessageBytes: 100 })).toThrow(/to be at least 19\d, to fit/);
    expect(socket.sent).toEqual([]);
    expect(open(socket).active).toBe(true);
  });
});

describe('onClose', () => {
  const close = (socket: FakeSocket, code: number) =>
    socket.dispatchEvent(Object.assign(new Event('close'), { code }));

  test('is called once with the reason, after the report of what was lost', async () => {
    const calls: string[] = [];
    const onError = ({ message }: Error) => void calls.push(message);
    const { socket, say, bridge } = connect({ onError, onClose: (reason) => calls.push(reason) });
    say(1);
    close(socket, 1006);
    close(socket, 1006);
    bridge.dispose();
    expect(calls).toEqual([]);
    await runMicrotasks();
    const reason = 'the socket closed with code 1006';
    expect(calls).toEqual([`Knell's bridge has closed, with 1 event unsent: ${reason}.`, reason]);
  });

  test('is called if the versions differ', async () => {
    const onClose = vi.fn();
    connect({ onClose, version: 2 });
    await runMicrotasks();
    expect(onClose.mock.calls).toEqual([[expect.stringContaining('version is 2 here and 1')]]);
  });

  test('is called when the port closes after the other side has left, and not before', async () => {
    const onClose = vi.fn();
    const { socket, errors } = connect({ onClose });
    socket.tell({ kind: 'bye', heard: 0 });
    await runMicrotasks();
    expect(onClose).not.toHaveBeenCalled();
    close(socket, 1000);
    await runMicrotasks();
    expect([onClose.mock.calls, errors]).toEqual([[['the socket closed with code 1000']], []]);
  });

  test.each([1, 3])('is not called by dispose, on a socket in state %i', async (readyState) => {
    const onClose = vi.fn();
    const { socket, say, bridge } = connect({ onClose });
    say(1);
    socket.readyState = readyState;
    bridge.dispose();
    close(socket, 1000);
    await runMicrotasks();
    expect(onClose).not.toHaveBeenCalled();
  });

  test('cannot freeze the page by reopening a port that stays closed', async () => {
    vi.useFakeTimers();
    const socket = Object.assign(new FakeSocket(), { readyState: 3 });
    const { open, errors } = newSide();
    const onClose = () => void (errors.length < 100 && open(socket, { onClose }));
    onClose();
    await vi.advanceTimersByTimeAsync(3000);
    expect(errors).toHaveLength(5);
    socket.readyState = 1;
    await vi.advanceTimersByTimeAsync(1000);
    expect(socket.kinds).toEqual(['hello']);
  });
});

test('a bridge works without the globals that an AudioWorklet lacks', async () => {
  const timers = ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'queueMicrotask'];
  const others = ['crypto', 'atob', 'btoa', 'TextEncoder', 'TextDecoder', 'BroadcastChannel'];
  for (const name of [...timers, ...others]) vi.stubGlobal(name, undefined);
  const [near, far] = DelayedPort.pair();
  const page = newSide();
  page.open(near, { maxMessageBytes: 1000 });
  const worklet = echo(far);
  page.say(new Float32Array([0.5]), new Date());
  await near.drain();
  worklet.bridge.dispose();
  worklet.open(far);
  page.say('again');
  await runMicrotasks();
  await near.drain();
  vi.unstubAllGlobals();
  expect(page.replies).toEqual([new Float32Array([0.5]), 'again']);
  expect(page.errors).toEqual([expect.stringContaining('an instance of Date')]);
});
