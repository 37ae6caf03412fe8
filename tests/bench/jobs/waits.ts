import { EventBus, type SubscriptionBag, Tick } from 'knell';
import { after, wait } from 'knell/time';
import { randomBelow } from './workloads.js';

const LOOPS = 10_000;
const SAMPLES = 80;

const WAYS = {
  wait: (host: SubscriptionBag, ms: number) => wait(host, ms),
  promise: (host: SubscriptionBag, ms: number) =>
    new Promise<void>((resolve) => void after(host, ms, resolve)),
};

/** Resolves after every pending microtask, with no minimum delay. */
function createSettler() {
  const { port1, port2 } = new MessageChannel();
  const settle = () =>
    new Promise((resolve) => {
      port1.onmessage = resolve;
      port2.postMessage(0);
    });
  return { settle, close: () => port1.close() };
}

/** The median frame of loops that each wait for about 100 ms, and how many waits finished in all. */
export async function frame(_: unknown, way: keyof typeof WAYS) {
  const bus = new EventBus();
  const pick = randomBelow(100);
  const { settle, close } = createSettler();
  let finished = 0;
  async function loop(host: SubscriptionBag, ms: number) {
    for (; ; finished++) await WAYS[way](host, ms);
  }
  for (let i = 0; i < LOOPS; i++) void loop(bus.bag({}), 50.5 + pick());
  const times = [];
  for (let i = 0; i < SAMPLES; i++) {
    const start = performance.now();
    // Six ticks make one measurement, so that each has about the same number of waits.
    for (let tick = 0; tick < 6; tick++) {
      bus.emit(new Tick(1000 / 60));
      await settle();
    }
    times.push((performance.now() - start) / 6);
  }
  close();
  return { ms: times.sort((a, b) => a - b)[SAMPLES >> 1]!, finished };
}
