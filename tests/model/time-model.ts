/**
 * A plain model of `knell/time`, of time scales, and of stacked pauses and factors. Each timer has its own countdown, and a tick
 * looks through them all. Bags and `until` are the real ones, which the other model checks, but no
 * real bag is ever given a scale.
 */
import { type EventBus, type SubscriptionBag, Tick } from 'knell';

interface Countdown {
  readonly bag: SubscriptionBag;
  /** Its period, or the delay that it was last given. */
  ms: number;
  readonly repeats: boolean;
  readonly handler: () => void;
  /** The bag whose scale it counts in, and the bag whose pause stops it. */
  readonly clock: () => {
    scaledBy: SubscriptionBag | undefined;
    pausedBy: SubscriptionBag | undefined;
  };
  /** The scale of that bag when the latest tick began. */
  speed: number;
  /** In the bag's own time, as of the end of the latest tick. Below 0, the timer is overdue. */
  leftMs: number;
  ended: boolean;
  /** It may not fire until the next tick. */
  held: boolean;
  /** Counts this tick's firings of the timer, together with those of the timers that it starts. */
  chain: { firings: number };
}

interface BagTime {
  parent: SubscriptionBag | undefined;
  readonly independent: boolean;
  scale: number;
  disabled: boolean;
  /** Its factors, and `undefined` for each of its pauses. */
  readonly effects: Set<{ factor: number | undefined }>;
  /** The combined scale when the latest tick began. Timers run at this speed for that whole tick. */
  speed: number;
}

type Wait = { ms: number } | { type: new () => object };

const isCounting = ({ bag, clock }: Countdown) =>
  !bag.disposed && clock().pausedBy?.listening !== false;

export class ModelTime {
  readonly #timers: Countdown[] = [];
  readonly #bags = new Map<SubscriptionBag, BagTime>();
  /** While a timer fires: how long before the tick's end it was due, in unscaled time. */
  #lateMs = 0;
  #firingChain: Countdown['chain'] | undefined;

  constructor(bus: EventBus) {
    bus.on(Tick, (tick) => this.#advance(tick), { priority: 1e9 });
    bus.on(Tick, () => this.#fireAll(), { priority: -1e9 });
  }

  child = (parent: SubscriptionBag, independent: boolean) => {
    const bag = parent.child(undefined, { independent });
    const speed = independent ? 1 : this.#speedOf(parent);
    this.#bags.set(bag, {
      parent,
      independent,
      scale: 1,
      speed,
      disabled: false,
      effects: new Set(),
    });
    return bag;
  };

  move = (bag: SubscriptionBag, parent: SubscriptionBag) => {
    bag.moveTo(parent);
    if (!bag.disposed) this.#bags.get(bag)!.parent = parent;
  };

  setScale = (bag: SubscriptionBag, scale: number) => void (this.#bags.get(bag)!.scale = scale);

  setDisabled = (bag: SubscriptionBag, disabled: boolean) => {
    const time = this.#bags.get(bag)!;
    time.disabled = disabled;
    if (disabled || [...time.effects].some(({ factor }) => factor === undefined)) bag.disable();
    else bag.enable();
  };

  pause = (bag: SubscriptionBag, options: { forMs?: number }) =>
    this.scaleTime(bag, undefined, options);

  scaleTime = (bag: SubscriptionBag, factor: number | undefined, { forMs }: { forMs?: number }) => {
    const time = this.#bags.get(bag)!;
    const effect = { factor };
    const clock = () => {
      const parent = time.independent ? undefined : time.parent;
      return { scaledBy: parent, pausedBy: factor === undefined ? parent : bag };
    };
    const dispose = () => {
      timer?.dispose();
      time.effects.delete(effect);
      this.setDisabled(bag, time.disabled);
    };
    const timer = forMs === undefined ? undefined : this.#add(bag, forMs, dispose, false, clock);
    if (!bag.disposed) time.effects.add(effect);
    this.setDisabled(bag, time.disabled);
    return {
      dispose,
      get active() {
        return time.effects.has(effect) && !bag.disposed;
      },
    };
  };

  /** The `deltaMs` that a handler in this bag should get, if it is called now. */
  deltaIn = (bag: SubscriptionBag, tick: Tick) => tick.deltaMs * this.#combinedScale(bag);

  after = (bag: SubscriptionBag, ms: number, handler: () => void) =>
    this.#add(bag, ms, handler, false);
  every = (bag: SubscriptionBag, ms: number, handler: () => void) =>
    this.#add(bag, ms, handler, true);
  *sleep(ms: number) {
    yield { ms };
  }
  *until(type: new () => object): Generator<Wait, unknown> {
    return yield { type };
  }

  script = (parent: SubscriptionBag, body: () => Generator<Wait>) => {
    const bag = this.child(parent, false);
    const steps = body();
    let running = false;
    const resume = (event?: object) => {
      running = true;
      const { done, value } = steps.next(event);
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

  #combinedScale(bag: SubscriptionBag | undefined): number {
    const time = bag && this.#bags.get(bag);
    if (!time) return 1;
    const own = [...time.effects].reduce((scale, { factor }) => scale * (factor ?? 1), time.scale);
    return own * (time.independent ? 1 : this.#combinedScale(time.parent));
  }

  #speedOf(bag: SubscriptionBag | undefined) {
    return this.#bags.get(bag!)?.speed ?? 1;
  }

  /** How much of a timer's own time lies between the timer that is firing and the end of the tick. */
  #restOfTick(timer: Countdown) {
    return isCounting(timer) ? this.#lateMs * timer.speed : 0;
  }

  #add(
    bag: SubscriptionBag,
    ms: number,
    handler: () => void,
    repeats: boolean,
    clock: Countdown['clock'] = () => ({ scaledBy: bag, pausedBy: bag }),
  ) {
    const timer = {
      clock,
      speed: this.#speedOf(clock().scaledBy),
      bag,
      ms,
      repeats,
      handler,
      leftMs: 0,
      ended: false,
      held: false,
      chain: { firings: 0 },
    };
    const isActive = () => !timer.ended && !bag.disposed;
    const read = () =>
      isActive() ? Number(Math.max(0, timer.leftMs + this.#restOfTick(timer)).toFixed(3)) : 0;
    const start = (waitMs: number) => {
      timer.leftMs = waitMs > 0 ? waitMs - this.#restOfTick(timer) : 0;
      timer.held = waitMs === 0;
      timer.chain = this.#firingChain ?? timer.chain;
      if (!repeats) timer.ms = waitMs;
    };
    start(ms);
    this.#timers.push(timer);
    return {
      dispose: () => void (timer.ended = true),
      get active() {
        return isActive();
      },
      get remainingMs() {
        return read();
      },
      set remainingMs(waitMs) {
        if (waitMs !== read()) start(waitMs);
      },
    };
  }

  get #running() {
    return this.#timers.filter((timer) => !timer.ended && isCounting(timer) && timer.speed > 0);
  }

  #advance({ deltaMs }: Tick) {
    for (const [bag, time] of this.#bags) time.speed = this.#combinedScale(bag);
    for (const timer of this.#timers) [timer.held, timer.chain] = [false, { firings: 0 }];
    for (const timer of this.#timers) timer.speed = this.#speedOf(timer.clock().scaledBy);
    for (const timer of this.#running) timer.leftMs -= deltaMs * timer.speed;
  }

  #fireAll() {
    const lateMsOf = (timer: Countdown) => -timer.leftMs / timer.speed;
    for (;;) {
      const due = this.#running.filter((timer) => timer.leftMs <= 0 && !timer.held);
      const [timer] = due.sort((a, b) => lateMsOf(b) - lateMsOf(a));
      if (!timer) break;
      if (timer.chain.firings++ >= 1000) {
        timer.leftMs = timer.ms;
        continue;
      }
      this.#firingChain = timer.chain;
      this.#lateMs = lateMsOf(timer);
      if (timer.repeats) timer.leftMs += timer.ms;
      else timer.ended = true;
      timer.handler();
    }
    this.#lateMs = 0;
    this.#firingChain = undefined;
  }
}
