import { EventBus, Tick } from 'knell';
import { defineEngine } from 'knell/extend';
import { onTestFinished } from 'vitest';
import { recorder } from '../support/fixtures.js';

/** The object of a small engine that is connected through `knell/extend` alone. */
export class Thing {
  parent: Thing | undefined;
  active = true;
  destroyed = false;
  readonly children = new Set<Thing>();
  readonly listeners = new Set<Function>();

  constructor(parent?: Thing) {
    this.parent = parent;
    parent?.children.add(this);
  }

  addTo(parent: Thing | undefined): this {
    this.parent?.children.delete(this);
    this.parent = parent;
    parent?.children.add(this);
    toy.update(this);
    return this;
  }

  remove(): void {
    this.addTo(undefined);
  }

  setActive(active: boolean): void {
    this.active = active;
    toy.update(this);
  }

  destroy(): void {
    this.destroyed = true;
    toy.beginDestroy(this);
    this.remove();
    toy.endDestroy(this);
  }

  on(_name: string, listener: Function): void {
    this.listeners.add(listener);
  }

  off(_name: string, listener: Function): void {
    this.listeners.delete(listener);
  }

  emit(value?: unknown): void {
    for (const listener of [...this.listeners]) listener(value);
  }
}

declare module 'knell/extend' {
  interface EngineObjects {
    toy: Thing;
  }
}

export const toy = defineEngine<Thing>({
  isObject: (value) => value instanceof Thing,
  watch() {},
  isDestroyed: (thing) => thing.destroyed,
  parentOf: (thing) => thing.parent,
  childrenOf: (thing) => thing.children,
  isActive: (thing) => thing.active,
});

export const { bagFor } = toy;

/** A stage that is connected to a bus until the test ends. */
export function connected(bus = new EventBus()) {
  const stage = new Thing();
  const loop = toy.connect(stage, bus);
  onTestFinished(() => loop.dispose());
  return { bus, stage, loop, tick: (ms: number) => bus.emit(new Tick(ms)), ...recorder() };
}
