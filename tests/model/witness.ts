/** A model bus that notes, for each emit, what came of each subscription to its class. */
import { type Entry, isCanceled, type ModelBag, ModelBus } from './model.js';

type Event = object & { target?: unknown };

export interface Verdict {
  entry: Entry;
  reason: string;
  /** The disabled bag, or the subscription that canceled. */
  by?: ModelBag | Entry | undefined;
}

export class Delivery {
  readonly verdicts: Verdict[] = [];
  /** Those that nothing has stood in the way of so far. */
  readonly open = new Set<Entry>();
  /** The last to run while the event was not canceled. */
  actor: Entry | undefined;
  /** Those of its class that had ended before it, were made during it, and were made after it. */
  gone: Entry[] = [];
  late: Entry[] = [];
  later: Entry[] = [];
  readonly event: Event;
  readonly origin: string;

  constructor(event: Event, origin: string) {
    [this.event, this.origin] = [event, origin];
  }

  /** What the event's target says of a subscription, if that rules it out. */
  aimOf({ options }: Entry) {
    if (!('target' in options)) return undefined;
    if (options.target !== this.event.target) return 'another target';
    return this.origin === 'stale' ? 'target dropped' : undefined;
  }

  decide(entry: Entry, reason: string, by?: Verdict['by']) {
    this.open.delete(entry);
    this.verdicts.push({ entry, reason, by });
  }
}

const disabledAbove = (bag: ModelBag | undefined): ModelBag | undefined =>
  bag?.enabled ? disabledAbove(bag.parent) : bag;

export class Witness extends ModelBus {
  readonly deliveries: Delivery[] = [];
  readonly #inFlight: Delivery[] = [];
  readonly #everyEntry = new Set<Entry>();

  override deliver(event: Event, candidates: Entry[], errors: unknown[], origin = 'emit') {
    if (this.tooDeep()) return;
    this.look();
    const delivery = new Delivery(event, origin);
    const ofClass = (entry: Entry) => event instanceof entry.type;
    for (const entry of origin === 'replay' ? candidates : this.entries.filter(ofClass)) {
      const [aim, pauser] = [delivery.aimOf(entry), disabledAbove(entry.bag)];
      if (aim) delivery.decide(entry, aim);
      else if (pauser) delivery.decide(entry, 'paused', pauser);
      else delivery.open.add(entry);
    }
    delivery.gone = [...this.#everyEntry].filter((entry) => ofClass(entry) && !entry.active);
    this.deliveries.push(delivery);
    this.#inFlight.push(delivery);
    super.deliver(event, candidates, errors);
    this.#noteNew();
    this.#inFlight.pop();
    for (const entry of delivery.open) {
      if (isCanceled(event)) delivery.decide(entry, 'canceled', delivery.actor);
      else delivery.decide(entry, 'runaway');
    }
  }

  override running(entry: Entry, part: 'filter' | 'handler') {
    const delivery = this.#inFlight.at(-1)!;
    delivery.actor = entry;
    if (delivery.open.has(entry)) delivery.decide(entry, part === 'filter' ? 'filtered' : 'heard');
    else delivery.verdicts.findLast((each) => each.entry === entry)!.reason = 'heard';
  }

  override end(doomed: (entry: Entry) => boolean) {
    this.look();
    const any = super.end(doomed);
    this.look();
    return any;
  }

  override clear() {
    this.end(() => true);
    super.clear();
  }

  override tellWatchers() {
    this.look();
    super.tellWatchers();
  }

  #noteNew() {
    for (const entry of this.entries.filter((each) => !this.#everyEntry.has(each))) {
      this.#everyEntry.add(entry);
      for (const each of this.deliveries) {
        if (!(each.event instanceof entry.type) || each.origin === 'replay') continue;
        (this.#inFlight.includes(each) ? each.late : each.later).push(entry);
      }
    }
  }

  /** Notes what has been made, paused and ended since the last look. */
  look() {
    this.#noteNew();
    for (const delivery of this.#inFlight) {
      if (this.runaway || isCanceled(delivery.event)) continue;
      for (const entry of delivery.open) {
        const pauser = disabledAbove(entry.bag);
        if (!entry.active) delivery.decide(entry, 'ended');
        else if (pauser) delivery.decide(entry, 'paused', pauser);
      }
    }
  }
}
