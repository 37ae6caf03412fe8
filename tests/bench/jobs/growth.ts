/** The shapes that go quadratic in other emitters. Linear work grows tenfold, quadratic a hundredfold. */
import { EventBus } from 'knell';
import { tally } from '../contestants/contestant.js';
import { Step } from '../contestants/knell.js';
import { expectCalls } from './workloads.js';

class Poke {
  readonly target: number;

  constructor(target: number) {
    this.target = target;
  }
}

type Shape = (bus: EventBus, handlers: (() => void)[]) => void;

/** Each calls every handler once, or one handler as many times, and leaves the bus empty. */
const SHAPES: Record<string, Shape> = {
  'one bag: subscribe, disable, enable, dispose'(bus, handlers) {
    const bag = bus.bag();
    for (const handler of handlers) bag.on(Step, handler);
    bag.disable();
    bag.enable();
    bus.emit(new Step());
    bag.dispose();
  },
  '`off` for each handler'(bus, handlers) {
    for (const handler of handlers) bus.on(Step, handler);
    bus.emit(new Step());
    for (const handler of handlers) bus.off(Step, handler);
  },
  'eight mixed priorities'(bus, handlers) {
    const all = handlers.map((handler, index) => bus.on(Step, handler, { priority: index % 8 }));
    bus.emit(new Step());
    for (const subscription of all) subscription.dispose();
  },
  'child bags, disposed one by one'(bus, handlers) {
    const parent = bus.bag();
    const children = handlers.map((handler) => parent.child().on(Step, handler));
    bus.emit(new Step());
    for (const child of children) child.dispose();
  },
  'an emit and a `dropTarget` for each target'(bus, handlers) {
    handlers.forEach((_, target) => bus.on(Poke, handlers[0]!, { target }));
    handlers.forEach((_, target) => bus.emit(new Poke(target)));
    handlers.forEach((_, target) => bus.dropTarget(target));
  },
  'one handler and one target that come and go among the rest'(bus, handlers) {
    const bag = bus.bag();
    const visitor = (): void => {};
    handlers.forEach((handler, target) => bag.on(Step, handler).on(Poke, handler, { target }));
    handlers.forEach(() => bag.on(Step, visitor).off(Step, visitor));
    handlers.forEach(() => bag.on(Poke, visitor, { target: -1 }).off(Poke, visitor));
    bus.emit(new Step());
    bag.dispose();
  },
  'as many emits as disabled bags'(bus, handlers) {
    const scene = bus.bag();
    scene.on(Step, handlers[0]!);
    for (const handler of handlers) scene.child().on(Step, handler).disable();
    handlers.forEach(() => bus.emit(new Step()));
    scene.dispose();
  },
};

function bestOfFive(shape: Shape, size: number): number {
  const handlers = Array.from({ length: size }, () => () => void tally.calls++);
  const times = Array.from({ length: 5 }, () => {
    const bus = new EventBus();
    const start = performance.now();
    expectCalls(size, () => shape(bus, handlers));
    if (bus.listenerCount() > 0) throw new Error('The shape left subscriptions behind');
    return performance.now() - start;
  });
  return Math.min(...times);
}

export function grow(): Record<string, number[]> {
  const entries = Object.entries(SHAPES).map(([name, shape]) => {
    // The large sizes go first, and warm the code up for the small one.
    return [name, [500_000, 50_000, 5000].map((size) => bestOfFive(shape, size)).reverse()];
  });
  return Object.fromEntries(entries);
}
