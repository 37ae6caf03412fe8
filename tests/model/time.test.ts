import fc from 'fast-check';
import { EventBus, type SubscriptionBag, Tick } from 'knell';
import * as time from 'knell/time';
import { expect, test } from 'vitest';
import { Ping } from '../support/fixtures.js';
import { ModelTime } from './time-model.js';

const numRuns = Number(process.env.MODEL_RUNS ?? 1000);
const seed = Number(process.env.MODEL_SEED ?? 1);

const WEIGHTS = {
  after: 4,
  every: 3,
  script: 4,
  end: 3,
  pause: 2,
  factor: 3,
  setRemaining: 3,
  writeBack: 1,
  disable: 2,
  enable: 4,
  scale: 5,
  move: 2,
  child: 2,
  destroy: 1,
  ping: 2,
  onNextTick: 2,
  onEachTick: 1,
  tick: 11,
};
type Act = keyof typeof WEIGHTS;
const ACTS = Object.entries(WEIGHTS).flatMap(([act, weight]) =>
  Array<Act>(weight).fill(act as Act),
);

const pick = fc.nat(11);
// Times are quarters and scales are powers of 2, so sums are exact and ties are ties on both sides.
const ms = fc.constantFrom(0, 0, 0.75, 2, 4, 4, 8, 10, 16.25, 50);
const SCALES = [0.5, 2, 0, 1, 0.25, 2];
const step = fc.record({ act: fc.constantFrom(...ACTS), bag: pick, other: pick, ms });
const programs = fc.record({
  main: fc.array(step, { maxLength: 60, size: 'max' }),
  /** What a timer or a handler does when it is called, and a script between its waits. */
  bodies: fc.array(fc.array(step, { maxLength: 4 }), { minLength: 2, maxLength: 6 }),
});
type Program = typeof programs extends fc.Arbitrary<infer T> ? T : never;
type Step = Program['main'][number];

/** The real library, with the same functions as `ModelTime`. */
const REAL = {
  ...time,
  child: (parent: SubscriptionBag, independent: boolean): SubscriptionBag =>
    parent.child(undefined, { independent }),
  move: (bag: SubscriptionBag, parent: SubscriptionBag) => void bag.moveTo(parent),
  setScale: (bag: SubscriptionBag, scale: number) => void (bag.timeScale = scale),
  setDisabled: (bag: SubscriptionBag, disabled: boolean) =>
    disabled ? bag.disable() : bag.enable(),
  deltaIn: (_bag: SubscriptionBag, tick: Tick) => tick.deltaMs,
};

const nth = <T>(items: T[], index: number) => items[index % items.length]!;

function run(program: Program, timeOn: (bus: EventBus) => typeof REAL): unknown[] {
  const bus = new EventBus();
  const { after, every, script, sleep, until, child, move, setScale, deltaIn, ...effects } =
    timeOn(bus);
  const root = bus.bag();
  const bags = [child(root, false), child(root, false)];
  bags.push(child(bags[0]!, false));
  const handles: { active: boolean; remainingMs?: number; dispose(): void }[] = [];
  const log: unknown[] = [];
  /** Scripts that end together are closed in no promised order, so this is not part of the log. */
  const closed = new Set<number>();
  let [fuel, made] = [0, 0];

  function perform({ act, ms, other, ...step }: Step, inside: boolean) {
    const bag = nth(bags.slice(-5), step.bag);
    const body = nth(program.bodies, other);
    const id = made++;
    function runBody() {
      log.push(id);
      for (const each of body) if (fuel-- > 0) perform(each, true);
    }
    const logDelta = (tick: Tick) => log.push(`deltaMs ${deltaIn(bag, tick)}`);
    const onTick = (tick: Tick) => void [logDelta(tick), runBody()];
    function* play() {
      try {
        for (const each of body) {
          runBody();
          if (each.bag % 3) yield* sleep(each.ms);
          else if (each.bag % 2) logDelta(yield* until(Tick));
          else yield* until(Ping);
        }
      } finally {
        closed.add(id);
      }
    }
    function setRemaining(valueFor: (oldMs: number) => number) {
      const timers = handles.filter((handle) => 'remainingMs' in handle);
      if (timers.length === 0) return;
      const timer = nth(timers.slice(-4), other);
      log.push(`remainingMs ${timer.remainingMs}`);
      timer.remainingMs = valueFor(timer.remainingMs!);
    }
    const parent = nth(bags.slice(-5), other);
    const acts: Record<Act, () => unknown> = {
      after: () => handles.push(after(bag, ms, runBody)),
      every: () => handles.push(every(bag, ms + 4, runBody)),
      script: () => handles.push(script(bag, play)),
      end: () => handles.length && nth(handles.slice(-6), other).dispose(),
      setRemaining: () => setRemaining(() => ms),
      writeBack: () => setRemaining((oldMs) => oldMs),
      disable: () => effects.setDisabled(bag, true),
      enable: () => effects.setDisabled(bag, false),
      pause: () => handles.push(effects.pause(bag, other % 4 ? { forMs: ms } : {})),
      factor: () =>
        handles.push(effects.scaleTime(bag, nth(SCALES, other), step.bag % 3 ? { forMs: ms } : {})),
      scale: () => setScale(bag, nth(SCALES, other)),
      // A bag moves only to an older bag, so that there is no cycle.
      move: () => move(bag, bags.indexOf(parent) < bags.indexOf(bag) ? parent : root),
      child: () => bags.push(child(other % 4 ? bag : root, other % 3 === 1)),
      destroy: () => bag.dispose(),
      ping: () => bus.emit(new Ping()),
      onNextTick: () => bag.once(Tick, onTick, other % 2 ? { filter: logDelta } : {}),
      onEachTick: () => inside || bag.on(Tick, onTick),
      tick: () => inside || bus.emit(new Tick(ms * (other % 3))),
    };
    acts[act]();
  }

  for (const each of program.main) {
    fuel = 16;
    perform(each, false);
    const states = handles.map(({ active, remainingMs }) => `${active}/${remainingMs}`);
    log.push(`${each.act}: ${states.join()}; closed ${[...closed].sort((a, b) => a - b).join()}`);
  }
  root.dispose();
  return [...log, closed.size, bus.listenerCount(Ping)];
}

test(
  `${numRuns} random programs of timers, scripts, pauses and scales do what they do on the model`,
  { timeout: 0 },
  () => {
    let firings = 0;
    const property = fc.property(programs, (program) => {
      let real!: EventBus;
      const log = run(program, (bus) => ((real = bus), REAL));
      expect(log.join('\n')).toBe(run(program, (bus) => new ModelTime(bus) as never).join('\n'));
      expect(real.listenerCount()).toBe(0);
      firings += log.filter((entry) => typeof entry === 'number').length;
    });
    fc.assert(property, { numRuns, seed });
    expect(firings).toBeGreaterThan(numRuns * 10);
  },
);
