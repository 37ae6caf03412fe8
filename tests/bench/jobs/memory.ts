import { EventBus } from 'knell';
import type { Contestant, World } from '../contestants/contestant.js';
import plain from '../contestants/knell-plain.js';
import knell, { Hit, Step, Unit } from '../contestants/knell.js';
import { bytesInUse, heapAfterCollection } from './measure.js';
import { expectCalls } from './workloads.js';

const REPEATS = 200_000;

/** Bytes per call, once the engine has optimized it. */
function bytesPer(operation: (index: number) => unknown, calls: number): number {
  const repeat = (): void =>
    expectCalls(REPEATS * calls, () => {
      for (let index = 0; index < REPEATS; index++) operation(index);
    });
  for (let warmup = 0; warmup < 3; warmup++) repeat();
  heapAfterCollection();
  repeat();
  const before = bytesInUse();
  repeat();
  return (bytesInUse() - before) / REPEATS;
}

/** Replaces one of a hundred units with a new one. */
function replacing(world: World): (index: number) => void {
  const units = Array.from({ length: 100 }, () => world.spawn());
  return (index) => {
    world.destroy(units[index % 100]);
    units[index % 100] = world.spawn();
  };
}

export function allocated(): Record<string, number> {
  const bus = new EventBus();
  const units = Array.from({ length: 100 }, () => new Unit(bus));
  const step = new Step();
  const hits = units.map((unit) => new Hit(unit, 1));
  const at = <T>(items: T[], index: number): T => items[index % 100]!;
  return {
    'emit to 100 handlers': bytesPer(() => bus.emit(step), 100),
    'emit to a target': bytesPer((index) => bus.emit(at(hits, index)), 1),
    'enqueue, and flush every 100': bytesPer((index) => {
      bus.enqueue(at(hits, index));
      if (index % 100 === 99) bus.flush();
    }, 1),
    'disable or enable, 100 at a time': bytesPer((index) => {
      if (index % 200 < 100) at(units, index).disable();
      else at(units, index).enable();
    }, 0),
    'spawn and destroy an entity': bytesPer(replacing(knell.world()), 0),
    'spawn and destroy a plain owner': bytesPer(replacing(plain.world()), 0),
    'control: make an event': bytesPer((index) => (hits[0] = new Hit(at(units, index), 1)), 0),
  };
}

/** All that a crowd keeps after churn, its entities and bags included, over its subscriptions. */
export function kept(contestant: Contestant, crowd: number): number {
  const world = contestant.world();
  world.destroy(world.spawn());
  const before = heapAfterCollection();
  const units = Array.from({ length: crowd }, () => world.spawn());
  for (let index = 0; index < crowd; index += 7) {
    world.destroy(units[index]);
    units[index] = world.spawn();
  }
  const bytes = heapAfterCollection() - before;
  expectCalls(units.length, () => world.broadcast());
  return bytes / (crowd * 5);
}
