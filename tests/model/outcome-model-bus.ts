/** A model bus that records, for each emit, the outcome of each subscription to its class. */
import { type Entry, isCanceled, type ModelBag, ModelBus } from './model.js';

type Event = object & { target?: unknown };

export interface ExpectedOutcome {
  entry: Entry;
  reason: string;
  /** The disabled bag, or the subscription that canceled. */
  by?: ModelBag | Entry | undefined;
}

export class Delivery {
  readonly outcomes: ExpectedOutcome[] = [];
  /** The subscriptions that have no outcome yet. */
  readonly undecided = new Set<Entry>();
  /**
   * The subscription whose filter or handler ran last. If the event is canceled, this one did it.
   */
  lastRun: Entry | undefined;
  /**
   * The subscriptions to the class that ended before this emit, or were made during or after it.
   */
  endedBefore: Entry[] = [];
  madeDuring: Entry[] = [];
  madeAfter: Entry[] = [];
  readonly event: Event;
  readonly origin: string;

  constructor(event: Event, origin: string) {
    [this.event, this.origin] = [event, origin];
  }

  /** Returns the reason why the event's target excludes a subscription, if it does. */
  targetMismatch({ options }: Entry) {
    if (!('target' in options)) return undefined;
    if (options.target !== this.event.target) return 'another target';
    return this.origin === 'stale' ? 'target dropped' : undefined;
  }

  decide(entry: Entry, reason: string, by?: ExpectedOutcome['by']) {
    this.undecided.delete(entry);
    this.outcomes.push({ entry, reason, by });
  }
}

const nearestDisabled = (bag: ModelBag | undefined): ModelBag | undefined =>
  bag?.enabled ? nearestDisabled(bag.pausesWith) : bag;

export class OutcomeModelBus extends ModelBus {
  readonly deliveries: Delivery[] = [];
  readonly #active: Delivery[] = [];
  readonly #everyEntry = new Set<Entry>();

  override deliver(event: Event, candidates: Entry[], errors: unknown[], origin = 'emit') {
    if (this.tooDeep()) return;
    this.observe();
    const delivery = new Delivery(event, origin);
    const ofClass = (entry: Entry) => event instanceof entry.type;
    for (const entry of origin === 'replay' ? candidates : this.entries.filter(ofClass)) {
      const [mismatch, pausedBy] = [delivery.targetMismatch(entry), nearestDisabled(entry.bag)];
      if (mismatch) delivery.decide(entry, mismatch);
      else if (pausedBy) delivery.decide(entry, 'paused', pausedBy);
      else delivery.undecided.add(entry);
    }
    delivery.endedBefore = [...this.#everyEntry].filter((entry) => ofClass(entry) && !entry.active);
    this.deliveries.push(delivery);
    this.#active.push(delivery);
    super.deliver(event, candidates, errors);
    this.#noteNew();
    this.#active.pop();
    for (const entry of delivery.undecided) {
      if (isCanceled(event)) delivery.decide(entry, 'canceled', delivery.lastRun);
      else delivery.decide(entry, 'runaway');
    }
  }

  override running(entry: Entry, part: 'filter' | 'handler') {
    const delivery = this.#active.at(-1)!;
    delivery.lastRun = entry;
    if (delivery.undecided.has(entry))
      delivery.decide(entry, part === 'filter' ? 'filtered' : 'heard');
    else delivery.outcomes.findLast((each) => each.entry === entry)!.reason = 'heard';
  }

  override end(shouldEnd: (entry: Entry) => boolean) {
    this.observe();
    const any = super.end(shouldEnd);
    this.observe();
    return any;
  }

  override clear() {
    this.end(() => true);
    super.clear();
  }

  override tellWatchers() {
    this.observe();
    super.tellWatchers();
  }

  #noteNew() {
    for (const entry of this.entries.filter((each) => !this.#everyEntry.has(each))) {
      this.#everyEntry.add(entry);
      for (const each of this.deliveries) {
        if (!(each.event instanceof entry.type) || each.origin === 'replay') continue;
        (this.#active.includes(each) ? each.madeDuring : each.madeAfter).push(entry);
      }
    }
  }

  /** Records what has been created, paused and ended since the previous call. */
  observe() {
    this.#noteNew();
    for (const delivery of this.#active) {
      if (this.runaway || isCanceled(delivery.event)) continue;
      for (const entry of delivery.undecided) {
        const pausedBy = nearestDisabled(entry.bag);
        if (!entry.active) delivery.decide(entry, 'ended');
        else if (pausedBy) delivery.decide(entry, 'paused', pausedBy);
      }
    }
  }
}
