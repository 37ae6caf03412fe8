/** What it costs when a bag owns another library's listeners and tweens. */
import { EventEmitter } from 'eventemitter3';
import { gsap } from 'gsap';
import { EventBus, type SubscriptionBag, Tick } from 'knell';
import { own } from 'knell/time';
import { tally } from '../contestants/contestant.js';
import { heapAfterCollection, medianMs, taskScheduler } from './measure.js';
import { expectCalls } from './workloads.js';

const CROWD = 1000;

function onResize(this: { width: number }, width: number): void {
  this.width = width;
  tally.calls++;
}

/** One emit to 1,000 listeners, each with its own `this`. */
function timeListeners(isOwned: boolean, emit: (source: EventEmitter) => unknown): number {
  const bus = new EventBus();
  const source = new EventEmitter();
  for (let i = 0; i < CROWD; i++) {
    const owner = { width: 0 };
    if (isOwned) bus.bag(owner).listen(source, 'resize', onResize);
    else source.on('resize', onResize, owner);
  }
  const step = (): unknown => emit(source);
  return medianMs(() => expectCalls(CROWD, step), 2000);
}

export const oneArgument = (_: unknown, isOwned: boolean): number =>
  timeListeners(isOwned, (source) => source.emit('resize', 800));

export const threeArguments = (_: unknown, isOwned: boolean): number =>
  timeListeners(isOwned, (source) => source.emit('resize', 800, 600, 2));

/** One frame of 1,000 running tweens: GSAP's update, and a `Tick`. */
export function tweens(_: unknown, isOwned: boolean): number {
  gsap.ticker.remove(gsap.updateRoot);
  const bus = new EventBus();
  const targets = Array.from({ length: CROWD }, () => ({ x: 0, y: 0 }));
  for (const target of targets) {
    const tween = gsap.to(target, { x: 100, y: 100, duration: 1e4 });
    if (isOwned) own(bus.bag(target), tween);
  }
  const ms = medianMs(() => {
    gsap.updateRoot(gsap.globalTimeline.time() + 0.016);
    bus.emit(new Tick(16));
  }, 500);
  if (!targets.every(({ x }) => x > 0 && x < 100)) throw new Error('A tween was not running');
  return ms;
}

const USES = {
  tweens(bus: EventBus, bag: SubscriptionBag): void {
    own(bag, gsap.to({ x: 0 }, { x: 1, duration: 1 })).progress(1);
    bus.emit(new Tick(16));
  },
  renewals: (_: EventBus, bag: SubscriptionBag): unknown => bag.renew('state').on(Tick, () => {}),
};

/** The growth of the heap, in bytes for each use, while one new bag is used 100,000 times. */
export async function growth(_: unknown, use: keyof typeof USES): Promise<number> {
  gsap.ticker.remove(gsap.updateRoot);
  const bus = new EventBus();
  const nextTask = taskScheduler();
  async function heapAfterUsing(bag: SubscriptionBag): Promise<number> {
    for (let i = 0; i < 100_000; i++) USES[use](bus, bag);
    await nextTask();
    return heapAfterCollection();
  }
  const [warmUp, measured] = [bus.bag(), bus.bag()];
  await heapAfterUsing(warmUp);
  const before = await heapAfterUsing(warmUp);
  const after = await heapAfterUsing(measured);
  for (const bag of [warmUp, measured]) bag.dispose();
  return (after - before) / 100_000;
}
