/**
 * `knell/time`, written for the eye: each timer has its own countdown, and a tick looks through them
 * all. Bags and `until` are the real ones, which the other model checks.
 */
import { type EventBus, type SubscriptionBag, Tick } from 'knell';

interface Countdown {
  readonly bag: SubscriptionBag;
  readonly ms: number;
  readonly repeats: boolean;
  readonly ring: () => void;
  /** As of the end of the latest tick. Below 0, it is overdue. */
  leftMs: number;
  ended: boolean;
  /** It may not fire until the next tick. */
  held: boolean;
}

type Wait = { ms: number } | { type: new () => object };

export class ModelTime {
  readonly #timers: Countdown[] = [];
  /** While a timer fires: how long before the tick's end it was due. */
  #lateMs = 0;

  constructor(bus: EventBus) {
    bus.on(Tick, (tick) => this.#advance(tick), { priority: 1e9 });
    bus.on(Tick, () => this.#fireAll(), { priority: -1e9 });
  }

  after = (bag: SubscriptionBag, ms: number, ring: () => void) => this.#add(bag, ms, ring, false);
  every = (bag: SubscriptionBag, ms: number, ring: () => void) => this.#add(bag, ms, ring, true);
  *sleep(ms: number) {
    yield { ms };
  }
  *until(type: new () => object) {
    yield { type };
  }

  script = (parent: SubscriptionBag, body: () => Generator<Wait>) => {
    const bag = parent.child();
    const steps = body();
    let running = false;
    const resume = () => {
      running = true;
      const { done, value } = steps.next();
      running = false;
      if (done) bag.dispose();
      else if (bag.disposed) steps.return(undefined);
      else if ('ms' in value) this.after(bag, value.ms, resume);
      else {
        parent.once(value.type, resume);
        bag.add(() => parent.off(value.type, resume));
      }
    };
    bag.add(() => running || steps.return(undefined));
    if (!bag.disposed) resume();
    return {
      dispose: () => bag.dispose(),
      get active() {
        return !bag.disposed;
      },
    };
  };

  #add(bag: SubscriptionBag, ms: number, ring: () => void, repeats: boolean) {
    const leftMs = ms > 0 && bag.listening ? ms - this.#lateMs : ms;
    const timer = { bag, ms, repeats, ring, leftMs, ended: false, held: ms === 0 };
    this.#timers.push(timer);
    return {
      dispose: () => void (timer.ended = true),
      get active() {
        return !timer.ended && !bag.disposed;
      },
    };
  }

  get #running() {
    return this.#timers.filter((timer) => !timer.ended && timer.bag.listening);
  }

  #advance({ deltaMs }: Tick) {
    for (const timer of this.#timers) timer.held = false;
    for (const timer of this.#running) timer.leftMs -= deltaMs;
  }

  #fireAll() {
    for (;;) {
      const due = this.#running.filter((timer) => timer.leftMs <= 0 && !timer.held);
      const [timer] = due.sort((a, b) => a.leftMs - b.leftMs);
      if (!timer) break;
      this.#lateMs = -timer.leftMs;
      if (timer.repeats) timer.leftMs += timer.ms;
      else timer.ended = true;
      timer.ring();
    }
    this.#lateMs = 0;
  }
}
