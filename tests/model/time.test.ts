import fc from 'fast-check';
import { EventBus, type SubscriptionBag, Tick } from 'knell';
import * as time from 'knell/time';
import { expect, test } from 'vitest';
import { Ping } from '../support/fixtures.js';
import { ModelTime } from './time-model.js';

const numRuns = Number(process.env.MODEL_RUNS ?? 1000);
const seed = Number(process.env.MODEL_SEED ?? 1);

const ACTS = [
  'after',
  'after',
  'every',
  'script',
  'script',
  'end',
  'disable',
  'enable',
  'enable',
  'move',
  'child',
  'destroy',
  'ping',
  'onTick',
  'tick',
  'tick',
  'tick',
  'tick',
] as const;

const pick = fc.nat(11);
// Quarters, whose sums are exact, so that ties are ties on both sides.
const ms = fc.constantFrom(0, 0, 0.75, 2, 4, 4, 8, 10, 16.25, 50);
const step = fc.record({ act: fc.constantFrom(...ACTS), bag: pick, other: pick, ms });
const programs = fc.record({
  main: fc.array(step, { maxLength: 60, size: 'max' }),
  /** What a timer does when it fires, and a script between its waits. */
  bodies: fc.array(fc.array(step, { maxLength: 3 }), { minLength: 2, maxLength: 6 }),
});
type Program = typeof programs extends fc.Arbitrary<infer T> ? T : never;
type Step = Program['main'][number];

const nth = <T>(items: T[], index: number) => items[index % items.length]!;

function run(program: Program, timeOn: (bus: EventBus) => typeof time): unknown[] {
  const bus = new EventBus();
  const { after, every, script, sleep, until } = timeOn(bus);
  const root = bus.bag();
  const bags: SubscriptionBag[] = [root.child(), root.child()];
  const handles: { active: boolean; dispose(): void }[] = [];
  const log: unknown[] = [];
  /** Scripts that end together are closed in no promised order, so this is not part of the log. */
  const closed = new Set<number>();
  let [fuel, made] = [0, 0];

  function perform({ act, ms, other, ...step }: Step, inside: boolean) {
    const bag = nth(bags.slice(-5), step.bag);
    const body = nth(program.bodies, other);
    const id = made++;
    function ring() {
      log.push(id);
      for (const each of body) if (fuel-- > 0) perform(each, true);
    }
    function* play() {
      try {
        for (const each of body) {
          ring();
          yield* each.bag % 3 ? sleep(each.ms) : until(Ping);
        }
      } finally {
        closed.add(id);
      }
    }
    const parent = nth(bags.slice(-5), other);
    const acts = {
      after: () => handles.push(after(bag, ms, ring)),
      every: () => handles.push(every(bag, ms + 4, ring)),
      script: () => handles.push(script(bag, play)),
      end: () => handles.length && nth(handles.slice(-6), other).dispose(),
      disable: () => bag.disable(),
      enable: () => bag.enable(),
      // Only toward older bags, so that there is no cycle.
      move: () => bag.moveTo(bags.indexOf(parent) < bags.indexOf(bag) ? parent : root),
      child: () => bags.push((other % 2 ? bag : root).child()),
      destroy: () => bag.dispose(),
      ping: () => bus.emit(new Ping()),
      onTick: () => bag.once(Tick, ring),
      tick: () => inside || bus.emit(new Tick(ms * (other % 3))),
    };
    acts[act]();
  }

  for (const each of program.main) {
    fuel = 16;
    perform(each, false);
    log.push([
      each.act,
      handles.map(({ active }) => Number(active)).join(''),
      [...closed].sort((a, b) => a - b).join(),
    ]);
  }
  root.dispose();
  return [...log, closed.size, bus.listenerCount(Ping)];
}

test(
  `${numRuns} random programs of timers and scripts do what they do on the model`,
  { timeout: 0 },
  () => {
    let firings = 0;
    const property = fc.property(programs, (program) => {
      let real!: EventBus;
      const log = run(program, (bus) => ((real = bus), time));
      expect(log).toEqual(run(program, (bus) => new ModelTime(bus) as never));
      expect(real.listenerCount()).toBe(0);
      firings += log.filter((entry) => typeof entry === 'number').length;
    });
    fc.assert(property, { numRuns, seed });
    expect(firings).toBeGreaterThan(numRuns * 10);
  },
);
