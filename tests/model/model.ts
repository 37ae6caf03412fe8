/** The contract, written for the eye: one list, filtered and sorted on every emit. */
import { CancelableEvent, DispatchDepthError, EntityDestroyed } from 'knell';

type Handler = (this: unknown, event: object) => unknown;
type Event = object & { target?: unknown };

interface Options {
  priority?: number;
  target?: unknown;
  once?: boolean;
  filter?: Handler;
  replay?: boolean;
}

class Entry {
  /** When it last became active. */
  since: number;
  readonly bag: ModelBag;
  readonly type: Function;
  readonly handler: Handler;
  readonly options: Options;

  constructor(bag: ModelBag, type: Function, handler: Handler, options: Options) {
    [this.bag, this.type, this.handler, this.options] = [bag, type, handler, options];
    this.since = ++bag.bus.clock;
  }

  get active() {
    return this.bag.bus.entries.includes(this);
  }

  get listening() {
    return this.active && this.bag.listening;
  }

  matches(prototype: object, target: unknown) {
    const aim = this.options.target;
    return Object.create(prototype) instanceof this.type && (aim === undefined || aim === target);
  }

  dispose() {
    this.bag.bus.end((entry) => entry === this);
  }
}

const depthOf = (prototype: object | null): number =>
  prototype ? 1 + depthOf(Object.getPrototypeOf(prototype)) : 0;

const byRule3 = (a: Entry, b: Entry) =>
  (b.options.priority ?? 0) - (a.options.priority ?? 0) ||
  depthOf(b.type.prototype) - depthOf(a.type.prototype) ||
  Number('target' in b.options) - Number('target' in a.options) ||
  a.since - b.since;

const isCanceled = (event: object) => event instanceof CancelableEvent && event.canceled;

/** Runs a body that collects errors, and throws them at its end. */
function collecting<T>(body: (errors: unknown[]) => T): T {
  const errors: unknown[] = [];
  const result = body(errors);
  if (errors.length) throw errors.length > 1 ? new AggregateError(errors) : errors[0];
  return result;
}

function attempt(errors: unknown[], action: () => unknown) {
  try {
    action();
  } catch (error) {
    errors.push(error);
  }
}

export class ModelBus {
  entries: Entry[] = [];
  retained: Event[] = [];
  queue: object[] = [];
  clock = 0;
  depth = 0;
  runaway = false;
  flushing = false;
  readonly own = new ModelBag(this, undefined);
  readonly options: { maxDepth: number; onError?: (error: unknown) => void };

  constructor(options: ModelBus['options']) {
    this.options = options;
  }

  on = (type: Function, handler: Handler, options: Options) => this.own.on(type, handler, options);
  onAny = (handler: Handler, options: Options) => this.on(Object, handler, options);
  off = (type: Function, handler: Handler) => this.own.off(type, handler);
  enqueue = (event: object) => void this.queue.push(event);

  get queued() {
    return this.queue.length;
  }

  end(doomed: (entry: Entry) => boolean) {
    const before = this.entries.length;
    this.entries = this.entries.filter((entry) => !doomed(entry));
    return this.entries.length < before;
  }

  listenerCount(type?: Function) {
    return this.entries.filter((each) => each.listening && (!type || each.type === type)).length;
  }

  hasListeners(type: Function, target: unknown) {
    return this.entries.some((each) => each.listening && each.matches(type.prototype, target));
  }

  dropTarget(target: unknown) {
    this.end((entry) => entry.options.target === target);
    this.retained = this.retained.filter((event) => event.target !== target);
  }

  clear() {
    [this.entries, this.queue, this.retained] = [[], [], []];
  }

  retain(event: Event) {
    const other = (old: Event) =>
      old.constructor !== event.constructor || old.target !== event.target;
    this.retained = [...this.retained.filter(other), event];
    return this.emit(event);
  }

  release(type: Function) {
    this.retained = this.retained.filter((event) => !(event instanceof type));
  }

  emit(event: object) {
    collecting((errors) => this.deliver(event, this.entries, errors));
    return !isCanceled(event);
  }

  flush() {
    if (this.flushing) return 0;
    return collecting((errors) => {
      let count = 0;
      this.flushing = true;
      for (const event of [...this.queue]) {
        if (this.queue[0] !== event || this.tooDeep()) break;
        this.deliver(this.queue.shift()!, this.entries, errors);
        count++;
      }
      this.flushing = false;
      return count;
    });
  }

  tooDeep() {
    return (this.runaway ||= this.depth >= this.options.maxDepth);
  }

  deliver(event: Event, candidates: Entry[], errors: unknown[]) {
    if (this.tooDeep()) return;
    const start = this.clock;
    const report = this.options.onError ?? ((error) => errors.push(error));
    const due = (entry: Entry) =>
      entry.listening && entry.since <= start && !this.runaway && !isCanceled(event);
    const reached = candidates.filter((each) => each.matches(event, event.target));
    this.depth++;
    for (const entry of reached.sort(byRule3)) {
      const { filter, once } = entry.options;
      try {
        if (!due(entry) || (filter && !filter.call(entry.bag.owner, event)) || !due(entry))
          continue;
        if (once) entry.dispose();
        entry.handler.call(entry.bag.owner, event);
      } catch (error) {
        report(error);
      }
    }
    if (--this.depth === 0 && this.runaway) {
      this.runaway = false;
      report(new DispatchDepthError());
    }
  }
}

export class ModelBag {
  enabled = true;
  disposed = false;
  children: ModelBag[] = [];
  cleanups: (() => unknown)[] = [];
  parent: ModelBag | undefined;
  readonly bus: ModelBus;
  readonly owner: unknown;

  constructor(bus: ModelBus, owner: unknown) {
    [this.bus, this.owner] = [bus, owner];
  }

  get listening(): boolean {
    return this.enabled && (this.parent?.listening ?? true);
  }

  get entries() {
    return this.bus.entries.filter((entry) => entry.bag === this);
  }

  get size() {
    return this.entries.length;
  }

  get tree(): ModelBag[] {
    return [this, ...this.children.flatMap((child) => child.tree)];
  }

  on(type: Function, handler: Handler, options: Options) {
    const { bus } = this;
    const twin = this.entries.find(
      (old) =>
        old.type === type && old.handler === handler && old.options.target === options.target,
    );
    const entry = twin ?? new Entry(this, type, handler, options);
    if (twin || this.disposed) return entry;
    bus.entries = [...bus.entries, entry];
    collecting((errors) => {
      for (const event of options.replay ? bus.retained : []) {
        if (entry.listening && bus.retained.includes(event) && entry.matches(event, event.target)) {
          bus.deliver(event, [entry], errors);
        }
      }
    });
    return entry;
  }

  off(type: Function, handler: Handler) {
    return this.bus.end((e) => e.bag === this && e.type === type && e.handler === handler);
  }

  clear() {
    this.bus.end((entry) => entry.bag === this);
  }

  disable() {
    this.enabled = false;
  }

  enable() {
    const asleep = this.tree.flatMap((bag) => bag.entries).filter((entry) => !entry.listening);
    this.enabled = true;
    for (const entry of asleep) entry.since = ++this.bus.clock;
  }

  child(owner = this.owner) {
    const child = new ModelBag(this.bus, owner);
    child.disposed = this.disposed;
    child.parent = this;
    if (!this.disposed) this.children.push(child);
    return child;
  }

  add(cleanup: () => unknown) {
    if (this.disposed) cleanup();
    else this.cleanups.push(cleanup);
  }

  dispose() {
    if (this.disposed) return;
    if (this.parent) this.parent.children = this.parent.children.filter((bag) => bag !== this);
    const { tree } = this;
    for (const bag of tree) [bag.disposed] = [true, bag.clear()];
    const cleanups = tree.flatMap((bag) => bag.cleanups).reverse();
    collecting((errors) => cleanups.forEach((cleanup) => attempt(errors, cleanup)));
  }
}

export class ModelEntity {
  readonly subscriptions: ModelBag;

  constructor(parent: ModelBus | ModelEntity) {
    this.subscriptions =
      parent instanceof ModelBus ? new ModelBag(parent, this) : parent.subscriptions.child(this);
    const { bus, cleanups } = this.subscriptions;
    cleanups.push(
      () => bus.dropTarget(this),
      () => bus.emit(new EntityDestroyed(this as never)),
    );
  }
}
