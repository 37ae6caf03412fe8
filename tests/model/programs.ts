/** Random programs. Numbers pick among classes, handlers, bags and targets, modulo their count. */
import fc from 'fast-check';

const WEIGHTS = {
  on: 8,
  bagOn: 10,
  onOwner: 3,
  onAny: 1,
  crowd: 1,
  burst: 1,
  off: 1,
  bagOff: 1,
  dispose: 3,
  disable: 3,
  enable: 4,
  bounce: 1,
  child: 1,
  independent: 2,
  renew: 3,
  spawn: 2,
  live: 3,
  move: 3,
  whileListening: 1,
  destroy: 2,
  cleanup: 1,
  bagClear: 1,
  dropTarget: 2,
  emit: 14,
  enqueue: 6,
  flush: 4,
  discard: 1,
  retain: 2,
  release: 1,
  cancel: 6,
  throw: 1,
  clear: 1,
};

const pick = fc.nat(11);
const rarely = fc.constantFrom(false, false, false, true);

const step = fc.record({
  act: fc.constantFrom(
    ...Object.entries(WEIGHTS).flatMap(([act, weight]) =>
      Array<keyof typeof WEIGHTS>(weight).fill(act as keyof typeof WEIGHTS),
    ),
  ),
  type: pick,
  handler: pick,
  bag: pick,
  target: pick,
  priority: fc.constantFrom(0, 0, 0, 1, -1),
  aimed: rarely,
  once: rarely,
  filtered: rarely,
  replay: rarely,
});

export const programs = fc.record({
  main: fc.array(step, { maxLength: 80, size: 'max' }),
  /** What each handler does when it is called. */
  scripts: fc.array(fc.array(step, { maxLength: 3 }), { minLength: 3, maxLength: 8 }),
  maxDepth: fc.constantFrom(1, 2, 3, 5, 256),
  withOnError: fc.boolean(),
});

export type Program = typeof programs extends fc.Arbitrary<infer T> ? T : never;
export type Step = Program['main'][number];
