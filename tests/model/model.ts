/** The contract, written for the eye: one list, filtered and sorted on every emit. */
import { CancelableEvent, Destroyed, DispatchDepthError, EntityDestroyed } from 'knell';

type Handler = (this: unknown, event: object) => unknown;
type Event = object & { target?: unknown };

interface Options {
  priority?: number;
  target?: unknown;
  once?: boolean;
  filter?: Handler;
  replay?: boolean;
}

export class Entry {
  /** When it last became active. */
  since: number;
  /** Aimed at a life that is ending, and not again at the next. */
  doomed = false;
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

/** One `whileListening`. */
class Watcher {
  active: boolean;
  stop: (() => void) | undefined;
  readonly bag: ModelBag;
  readonly start: () => () => void;

  constructor(bag: ModelBag, start: Watcher['start']) {
    [this.bag, this.start, this.active] = [bag, start, !bag.disposed];
  }

  follow() {
    const wanted = this.active && this.bag.listening;
    if (wanted !== !!this.stop) this.stop = wanted ? this.start() : void this.stop!();
  }

  dispose() {
    this.active = false;
    this.follow();
  }
}

const depthOf = (prototype: object | null): number =>
  prototype ? 1 + depthOf(Object.getPrototypeOf(prototype)) : 0;

const byRule3 = (a: Entry, b: Entry) =>
  (b.options.priority ?? 0) - (a.options.priority ?? 0) ||
  depthOf(b.type.prototype) - depthOf(a.type.prototype) ||
  Number('target' in b.options) - Number('target' in a.options) ||
  a.since - b.since;

export const isCanceled = (event: object) => event instanceof CancelableEvent && event.canceled;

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
  kept: Event[] = [];
  retainOrder = new Map<Event, number>();
  queue: { event: Event; stale: boolean }[] = [];
  watchers: Watcher[] = [];
  /** By owner, the lifetime that is disposed and has yet to drop it. */
  ending = new Map<unknown, ModelBag>();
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
  enqueue = (event: object) => void this.queue.push({ event, stale: false });
  discard = () => this.queue.splice(0).length;
  bag = (owner: unknown) => new ModelBag(this, owner).live();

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
    this.dropEvents(target);
  }

  dropEvents(target: unknown) {
    this.kept = this.kept.filter((event) => event.target !== target);
    for (const waiting of this.queue) waiting.stale ||= waiting.event.target === target;
  }

  retained(type: Function, target: unknown) {
    return this.kept.findLast(
      (event) => event instanceof type && (target === undefined || event.target === target),
    );
  }

  tellWatchers() {
    for (const watcher of this.watchers) watcher.follow();
  }

  clear() {
    [this.entries, this.queue, this.kept] = [[], [], []];
    for (const watcher of this.watchers) watcher.dispose();
  }

  retain(event: Event) {
    const other = (old: Event) =>
      old.constructor !== event.constructor || old.target !== event.target;
    const replaced = this.kept.filter((old) => !other(old));
    this.kept = [...this.kept.filter(other), event];
    this.retainOrder.set(event, this.retainOrder.size);
    try {
      return this.emit(event);
    } finally {
      if ('canceled' in event && event.canceled && this.kept.includes(event)) {
        this.kept = [...this.kept.filter(other), ...replaced].sort(
          (a, b) => this.retainOrder.get(a)! - this.retainOrder.get(b)!,
        );
      }
    }
  }

  release(type: Function) {
    this.kept = this.kept.filter((event) => !(event instanceof type));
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
      for (const waiting of [...this.queue]) {
        if (this.queue[0] !== waiting || this.tooDeep()) break;
        const reachable = (entry: Entry) => !waiting.stale || !('target' in entry.options);
        this.deliver(
          this.queue.shift()!.event,
          this.entries.filter(reachable),
          errors,
          waiting.stale ? 'stale' : 'flush',
        );
        count++;
      }
      this.flushing = false;
      return count;
    });
  }

  tooDeep() {
    return (this.runaway ||= this.depth >= this.options.maxDepth);
  }

  /** For a subclass that watches: a subscription's filter or handler is about to run. */
  running(_entry: Entry, _part: 'filter' | 'handler') {}

  deliver(event: Event, candidates: Entry[], errors: unknown[], _origin = 'emit') {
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
        if (!due(entry)) continue;
        if (filter) this.running(entry, 'filter');
        if ((filter && !filter.call(entry.bag.owner, event)) || !due(entry)) continue;
        this.running(entry, 'handler');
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
  lifetime = false;
  independent = false;
  /** For each key, the child that `renew` last returned. */
  renewed = new Map<unknown, ModelBag>();
  /** The keys whose last child a `renew` is disposing now. */
  renewing = new Set<unknown>();
  /** If its owner's next life began as it was ending: what was aimed at the owner then. */
  aimed: Entry[] | undefined;
  readonly bus: ModelBus;
  readonly owner: unknown;

  constructor(bus: ModelBus, owner: unknown) {
    [this.bus, this.owner] = [bus, owner];
  }

  /** The bag whose pause also pauses this one. */
  get pausesWith(): ModelBag | undefined {
    return this.independent ? undefined : this.parent;
  }

  get listening(): boolean {
    return !this.disposed && this.enabled && (this.pausesWith?.listening ?? true);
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
    entry.doomed = false;
    if (twin || this.disposed) return entry;
    bus.entries = [...bus.entries, entry];
    collecting((errors) => {
      for (const event of options.replay ? bus.kept : []) {
        if (entry.listening && bus.kept.includes(event) && entry.matches(event, event.target)) {
          bus.deliver(event, [entry], errors, 'replay');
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
    for (const watcher of this.bus.watchers) if (watcher.bag === this) watcher.dispose();
  }

  /** Makes a change that may pause or wake its tree. */
  switching(change: () => unknown) {
    const asleep = this.tree.flatMap((bag) => bag.entries).filter((entry) => !entry.listening);
    change();
    for (const entry of asleep) entry.since = ++this.bus.clock;
    this.bus.tellWatchers();
  }

  disable() {
    this.switching(() => (this.enabled = false));
  }

  enable() {
    this.switching(() => (this.enabled = true));
  }

  whileListening(start: Watcher['start']) {
    this.bus.watchers.push(new Watcher(this, start));
    this.bus.tellWatchers();
    return this.bus.watchers.at(-1);
  }

  leaveParent() {
    if (this.parent) this.parent.children = this.parent.children.filter((bag) => bag !== this);
  }

  moveTo(to: ModelBag | ModelBus) {
    const parent = to instanceof ModelBag ? to : undefined;
    if (this.disposed || parent === this.parent) return;
    if (parent?.disposed) return this.dispose();
    if (parent && this.tree.includes(parent)) throw new TypeError('A cycle');
    this.leaveParent();
    parent?.children.push(this);
    this.switching(() => (this.parent = parent));
  }

  /** Makes it stand for its owner's life. */
  live() {
    const { bus, owner } = this;
    this.lifetime = true;
    const old = bus.ending.get(owner);
    if (!old) return this;
    bus.ending.delete(owner);
    old.aimed = bus.entries.filter((entry) => entry.options.target === owner);
    for (const entry of old.aimed) entry.doomed = true;
    bus.dropEvents(owner);
    return this;
  }

  child(owner = this.owner, options?: { lifetime?: boolean; independent?: boolean }) {
    const child = new ModelBag(this.bus, owner);
    child.disposed = this.disposed;
    child.parent = this;
    child.independent = options?.independent ?? false;
    if (!this.disposed) this.children.push(child);
    return options?.lifetime && !this.disposed ? child.live() : child;
  }

  renew(key: unknown) {
    if (this.renewing.has(key)) {
      const child = this.child();
      child.dispose();
      return child;
    }
    this.renewing.add(key);
    try {
      this.renewed.get(key)?.dispose();
    } finally {
      this.renewing.delete(key);
    }
    this.renewed.set(key, this.child());
    return this.renewed.get(key);
  }

  add(cleanup: () => unknown) {
    if (this.disposed) cleanup();
    else this.cleanups.push(cleanup);
  }

  dispose() {
    if (this.disposed) return;
    this.leaveParent();
    for (const bag of this.tree) [bag.disposed] = [true, bag.clear()];
    for (const bag of this.tree) if (bag.lifetime) this.bus.ending.set(bag.owner, bag);
    collecting((errors) => this.finish(errors));
  }

  finish(errors: unknown[]) {
    const { bus, owner } = this;
    for (const child of this.children.toReversed()) child.finish(errors);
    for (const cleanup of this.cleanups.toReversed()) attempt(errors, cleanup);
    if (!this.lifetime) return;
    attempt(errors, () => bus.emit(new Destroyed(owner as object)));
    if (bus.ending.get(owner) === this) bus.ending.delete(owner);
    if (this.aimed) bus.end((entry) => entry.doomed && this.aimed!.includes(entry));
    else bus.dropTarget(owner);
  }
}

export class ModelEntity {
  readonly subscriptions: ModelBag;

  constructor(parent: ModelBus | ModelEntity | ModelBag) {
    const under = parent instanceof ModelEntity ? parent.subscriptions : parent;
    this.subscriptions = under instanceof ModelBus ? new ModelBag(under, this) : under.child(this);
    const { bus, cleanups } = this.subscriptions;
    cleanups.push(
      () => bus.dropTarget(this),
      () => bus.emit(new EntityDestroyed(this as never)),
    );
  }
}
