import { wrap } from 'comlink';
import { EventBus } from 'knell';
import { openBridge } from 'knell/bridge';
import { codec, Moved, movedAt, PER_FRAME } from './crossing.js';

type Far = { take(moved: Moved): void; takeAll(all: Moved[]): void };
type Send = (events: Moved[]) => unknown;

const bridges = new EventBus().bag();

/** Only the bridge restores classes and emits on a bus at each end. */
const WAYS: Record<string, (port: MessagePort) => Send> = {
  each: (port) => (events) => events.forEach((event) => port.postMessage(event)),
  bridge(port) {
    const bus = new EventBus();
    bridges.add(openBridge(bus, port, { codec, send: [Moved] }));
    return (events) => events.forEach((event) => bus.emit(event));
  },
  comlink(port) {
    const far = wrap<Far>(port);
    return (events) => Promise.all(events.map((event) => far.take(event)));
  },
  comlinkBatch(port) {
    const far = wrap<Far>(port);
    return (events) => far.takeAll(events);
  },
};

/** Starts a worker, and hands it one end of a channel. Returns how to end it. */
async function start(script: string, way: string, port: MessagePort): Promise<() => unknown> {
  if (typeof Worker === 'function') {
    const source = `${script}; onmessage = ({ data }) => far.serve(...data);`;
    const worker = new Worker(URL.createObjectURL(new Blob([source])));
    worker.postMessage([way, port], [port]);
    return () => worker.terminate();
  }
  const threads = await import('node:worker_threads');
  const source = `${script}; far.serve(...require('node:worker_threads').workerData);`;
  const options = { eval: true, execArgv: [], workerData: [way, port], transferList: [port] };
  const worker = new threads.Worker(source, options as object);
  return () => worker.terminate();
}

const median = (times: number[]): number => times.sort((a, b) => a - b)[times.length >> 1]!;

/** For each way, the median ms until the worker has handled a frame, and of those, ms spent sending. */
export async function frameTimes(_: unknown, script: string): Promise<Record<string, number[]>> {
  const runs = [];
  for (const [way, connect] of Object.entries(WAYS)) {
    const { port1, port2 } = new MessageChannel();
    const stop = await start(script, way, port2);
    const run = { way, stop, send: connect(port1), answer: (_sum: number) => {} };
    port1.addEventListener('message', ({ data }) => 'sum' in data && run.answer(data.sum));
    port1.start();
    runs.push(Object.assign(run, { whole: [] as number[], sending: [] as number[] }));
  }
  for (let turn = 0; turn < 6; turn++) {
    for (const run of runs) {
      for (let frame = 0; frame < (run.way === 'comlink' ? 5 : 30); frame++) {
        const events = Array.from({ length: PER_FRAME }, (_each, id) => movedAt(id, frame));
        const answered = new Promise<number>((resolve) => (run.answer = resolve));
        const began = performance.now();
        const replies = run.send(events);
        // The bridge posts in a microtask.
        await Promise.resolve();
        const sent = performance.now();
        const sum = await answered;
        const ended = performance.now();
        await replies;
        if (sum !== events.reduce((total, { id, x, y }) => total + (id + x + y), 0)) {
          throw new Error(`${run.way} delivered other events than it was given.`);
        }
        if (turn === 0) continue;
        run.whole.push(ended - began);
        run.sending.push(sent - began);
      }
    }
  }
  bridges.dispose();
  for (const { stop } of runs) await stop();
  return Object.fromEntries(runs.map((run) => [run.way, [run.whole, run.sending].map(median)]));
}
