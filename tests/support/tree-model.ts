/**
 * Runs a seeded random program on a connected engine. After each step, it compares what each bag and
 * tween gets with a plain model of the rules, which walks the engine's own tree.
 */
import { type EventBus, type Subscription, type SubscriptionBag, Tick } from 'knell';
import { after, pause, scaleTime } from 'knell/time';
import { assert } from 'vitest';
import { Ping } from './fixtures.js';
import { seededRandom } from './seeded-random.js';

/** Changes the tree with one call of the engine. `parent` is not `object` or a descendant of it. */
export type TreeChange<Of> = (object: Of, parent: Of) => unknown;

export interface TreeEngine<Of extends object> {
  readonly bus: EventBus;
  readonly stage: Of;
  /** Each way to add, move, reorder, remove, deactivate or destroy. List one twice to favor it. */
  readonly changes: readonly TreeChange<Of>[];
  create(): Of;
  bagFor(object: Of): SubscriptionBag;
  parentOf(object: Of): Of | null | undefined;
  isDestroyed(object: Of): boolean;
  /** An engine that has this method has no objects that leave by being removed. */
  isActive?(object: Of): boolean;
  /** Starts a tween that adds 1 to `object[key]` in each millisecond, for at least ten minutes. */
  tween(object: Of, key: string, isEndless: boolean, onUpdate: () => void): void;
  /** Plays one frame, with its tweens and its `Tick`. */
  frame(ms: number): void;
}

interface ModelTween {
  readonly key: string;
  readonly isEndless: boolean;
  ignoresPause: boolean;
}

/** What the model knows of one object. */
class Facts<Of> {
  parent: Of | undefined;
  /** Knell knows nothing of an object until it or a descendant has a bag or a tween. */
  isKnown = false;
  hasBeenOnStage = false;
  wasRemoved = false;
  wasActive = true;
  wasOffStage = false;
  listens = false;
  pause: Subscription | undefined;
  factor: [number, Subscription] | undefined;
  timer: Subscription | undefined;
  hasTimer = false;
  readonly tweens: ModelTween[] = [];
  pings = 0;
  tickMs = 0;
}

const FRAME_MS = 100;

class Program<Of extends object> {
  readonly #engine: TreeEngine<Of>;
  readonly #random: ReturnType<typeof seededRandom>;
  readonly #facts = new Map<Of, Facts<Of>>();
  /** How many steps the handlers and tween callbacks may still take. */
  #nestedSteps = 0;
  readonly #wrongCalls: string[] = [];

  constructor(engine: TreeEngine<Of>, seed: number) {
    this.#engine = engine;
    this.#random = seededRandom(seed);
    this.#facts.set(engine.stage, new Facts());
    this.#observe();
  }

  async run(steps: number, label: string): Promise<void> {
    for (let step = 0; step < steps; step++) {
      if (this.#random.below(4) > 0) this.#step();
      else {
        this.#nestedSteps = 3;
        this.#engine.bus.emit(new Ping());
        this.#engine.frame(FRAME_MS);
        this.#nestedSteps = 0;
      }
      // The bags that are off stage are parked in a microtask.
      if (this.#random.below(2)) await Promise.resolve();
      if (this.#random.below(3)) this.#check(`${label}, step ${step}`);
    }
  }

  #of(object: Of): Facts<Of> {
    return this.#facts.get(object)!;
  }

  /** The object and its ancestors. */
  #path(object: Of): Of[] {
    const parent = this.#engine.parentOf(object);
    return parent && this.#facts.has(parent) ? [object, ...this.#path(parent)] : [object];
  }

  #isOffStage(object: Of): boolean {
    const path = this.#path(object);
    if (this.#engine.isActive || path.includes(this.#engine.stage)) return false;
    return path.some((each) => this.#of(each).hasBeenOnStage) || this.#of(path.at(-1)!).wasRemoved;
  }

  #isPaused(object: Of): boolean {
    return this.#path(object).some((each) => this.#of(each).pause);
  }

  #scale(object: Of): number {
    return this.#path(object).reduce((scale, each) => scale * (this.#of(each).factor?.[0] ?? 1), 1);
  }

  #hears(object: Of): boolean {
    if (!this.#of(object).listens || this.#engine.isDestroyed(object)) return false;
    return !this.#isPaused(object) && !this.#isOffStage(object);
  }

  #ticks(object: Of): boolean {
    const isActive = this.#path(object).every((each) => this.#engine.isActive?.(each) ?? true);
    return isActive && this.#hears(object);
  }

  #rate(object: Of, { isEndless, ignoresPause }: ModelTween): number {
    if (this.#engine.isDestroyed(object) || (isEndless && this.#isOffStage(object))) return 0;
    return this.#isPaused(object) && !ignoresPause ? 0 : this.#scale(object);
  }

  /** Reads the engine's tree after a step, and notes which objects have left. */
  #observe(): void {
    const engine = this.#engine;
    const removed: Of[] = [];
    const left = new Set<Of>();
    for (const [object, facts] of this.#facts) {
      const parent = this.#path(object)[1];
      const isActive = engine.isActive?.(object) ?? true;
      if (facts.isKnown && facts.parent && parent !== facts.parent) {
        facts.wasRemoved = true;
        if (!parent || !facts.wasOffStage) removed.push(object);
      }
      if (facts.wasActive && !isActive) left.add(object);
      Object.assign(facts, { parent, wasActive: isActive });
    }
    for (const [object, facts] of this.#facts) {
      if (!facts.isKnown) continue;
      const path = this.#path(object);
      for (const each of path) {
        this.#of(each).isKnown = true;
        this.#of(each).hasBeenOnStage ||= path.includes(engine.stage);
      }
    }
    for (const object of removed) if (this.#isOffStage(object)) left.add(object);
    for (const [object, facts] of this.#facts) {
      facts.wasOffStage = this.#isOffStage(object);
      if (engine.isDestroyed(object) || this.#path(object).some((each) => left.has(each)))
        facts.hasTimer = false;
      for (const tween of facts.tweens) tween.ignoresPause &&= this.#isPaused(object);
    }
  }

  #step(): void {
    const { below, pick } = this.#random;
    const alive = [...this.#facts.keys()].filter((each) => !this.#engine.isDestroyed(each));
    const object = pick(alive);
    if (alive.length < 5 || (alive.length < 12 && below(5) === 0))
      this.#facts.set(this.#engine.create(), new Facts());
    else if (object !== this.#engine.stage && below(5) < 3) {
      const parents = alive.filter((each) => !this.#path(each).includes(object));
      pick(this.#engine.changes)(object, below(4) ? pick(parents) : this.#engine.stage);
    } else this.#use(object);
    this.#observe();
  }

  /** Calls Knell for an object, or starts a tween of it. */
  #use(object: Of): void {
    const facts = this.#of(object);
    const kind = this.#random.below(7);
    facts.isKnown = true;
    if (kind < 2) return this.#startTween(object, kind === 0);
    const bag = this.#engine.bagFor(object);
    if (kind === 2) {
      facts.pause?.dispose();
      this.#observeResume(facts);
      if (this.#random.below(2)) facts.pause = pause(bag);
    } else if (kind === 3) {
      const factor = this.#random.pick([0, 0.5, 1, 1, 2]);
      facts.factor?.[1].dispose();
      facts.factor = [factor, scaleTime(bag, factor)];
    } else {
      facts.timer = after(bag, 1e12, () => {});
      facts.hasTimer = true;
      if (!facts.listens) this.#listen(object, bag);
    }
  }

  #observeResume(facts: Facts<Of>): void {
    facts.pause = undefined;
    this.#observe();
  }

  #listen(object: Of, bag: SubscriptionBag): void {
    const facts = this.#of(object);
    facts.listens = true;
    bag.on(Ping, () => {
      if (!this.#hears(object)) this.#wrongCalls.push('Ping');
      facts.pings++;
      this.#maybeStep();
    });
    bag.on(Tick, ({ deltaMs }) => {
      if (!this.#ticks(object)) this.#wrongCalls.push('Tick');
      facts.tickMs += deltaMs;
      this.#maybeStep();
    });
  }

  #startTween(object: Of, isEndless: boolean): void {
    const { tweens } = this.#of(object);
    const key = `value${tweens.length}`;
    tweens.push({ key, isEndless, ignoresPause: false });
    if (!isEndless) for (const tween of tweens) tween.ignoresPause = !tween.isEndless;
    Reflect.set(object, key, 0);
    this.#engine.tween(object, key, isEndless, () => this.#maybeStep());
  }

  #maybeStep(): void {
    if (this.#nestedSteps === 0 || this.#random.below(3) > 0) return;
    this.#nestedSteps--;
    this.#step();
  }

  #check(label: string): void {
    const all = [...this.#facts];
    const valuesOf = (object: Of, { tweens }: Facts<Of>): number[] =>
      tweens.map(({ key }) => Reflect.get(object, key) as number);
    const before = all.map(([object, facts]) => valuesOf(object, facts));
    for (const [, facts] of all) facts.pings = facts.tickMs = 0;
    this.#engine.bus.emit(new Ping());
    this.#engine.frame(FRAME_MS);
    const actual = all.map(([object, facts], index) => ({
      pings: facts.pings,
      tickMs: facts.tickMs,
      hasTimer: facts.timer?.active ?? false,
      tweenMs: valuesOf(object, facts).map((value, at) => rounded(value - before[index]![at]!)),
    }));
    const expected = all.map(([object, facts]) => ({
      pings: this.#hears(object) ? 1 : 0,
      tickMs: this.#ticks(object) ? FRAME_MS * this.#scale(object) : 0,
      hasTimer: facts.hasTimer,
      tweenMs: facts.tweens.map((tween) => rounded(FRAME_MS * this.#rate(object, tween))),
    }));
    assert.deepEqual(actual, expected, label);
    assert.deepEqual(this.#wrongCalls, [], label);
  }
}

const rounded = (ms: number): number => Math.round(ms * 8 + 0.1) / 8 + 0;

export const runTreeProgram = <Of extends object>(
  engine: TreeEngine<Of>,
  seed: number,
  steps = 150,
): Promise<void> => new Program(engine, seed).run(steps, `seed ${seed}`);
