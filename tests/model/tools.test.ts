import fc from 'fast-check';
import { Entity, EventBus } from 'knell';
import { Codec } from 'knell/codec';
import { type Follower, Inspector, type Outcome } from 'knell/inspector';
import { Profiler } from 'knell/profiler';
import { type Recording, startRecording } from 'knell/recording';
import { spy } from 'knell/testing';
import { expect, test } from 'vitest';
import { EMITTED, ID, run } from './interpreter.js';
import { Entry, ModelBus, ModelEntity } from './model.js';
import { type Program, programs } from './programs.js';
import { type Delivery, type ExpectedOutcome, OutcomeModelBus } from './outcome-model-bus.js';

const numRuns = Number(process.env.MODEL_RUNS ?? 300);
const seed = Number(process.env.MODEL_SEED ?? 1);

/** Runs a program with every owner followed: first the bus, then the id 0, then each entity. */
function runInspected(program: Program, attachMore?: (bus: EventBus) => void) {
  const followers: Follower[] = [];
  let inspector!: Inspector;
  const log = run(
    program,
    (options) => {
      const bus = new EventBus(options);
      attachMore?.(bus);
      inspector = new Inspector(bus, { limit: 1_000_000 });
      followers.push(inspector.follow(bus), inspector.follow(ID));
      return bus;
    },
    (parent) => {
      const entity = new Entity(parent);
      followers.push(inspector.follow(entity));
      return entity;
    },
  );
  return { log, followers, inspector };
}

function runOnModel<Bus extends ModelBus>(program: Program, Model: new (options: never) => Bus) {
  const owners: unknown[] = [undefined, ID];
  let bus!: Bus;
  const log = run(
    program,
    (options) => (bus = new Model(options as never)) as never,
    (parent) => owners[owners.push(new ModelEntity(parent as never)) - 1] as never,
  );
  return { log, bus, owners };
}

const lines = (log: unknown[]) => log.map((entry) => JSON.stringify(entry)).join('\n');

test(
  `${numRuns} random programs give the model's log with every tool attached`,
  { timeout: 0 },
  () => {
    const property = fc.property(programs, (program) => {
      let recording!: Recording;
      const { log } = runInspected(program, (bus) => {
        // A stack trace for each subscription is too slow for the long ones.
        new Profiler(bus, { captureSites: program.main.length < 8 });
        spy(bus);
        const refs = { toId: () => 1, fromId: () => bus };
        const codec = new Codec({ events: [...new Set(EMITTED)], refs });
        recording = startRecording(bus, { codec, check: [EMITTED[0]!] });
      });
      expect(lines(log)).toBe(lines(runOnModel(program, ModelBus).log));
      expect(recording.active).toBe(true);
    });
    fc.assert(property, { numRuns, seed });
  },
);

/** The outcomes of each emit, by its id. Each is taken from its own owner's follower. */
function outcomesByEmit(followers: Follower[]) {
  const byEmit = new Map<number | undefined, Outcome[]>();
  followers.forEach((follower, index) => {
    for (const outcome of follower.log) {
      const { handler, emit } = outcome;
      if (index === 0 ? handler.includes('.') : !handler.startsWith(`${follower.name}.`)) continue;
      if (!byEmit.get(emit?.id)?.push(outcome)) byEmit.set(emit?.id, [outcome]);
    }
  });
  return byEmit;
}

/** Compares what the inspector said of one emit with what the model saw. */
function expectReasons(
  delivery: Delivery,
  outcomes: Outcome[],
  ownerName: (owner: unknown) => string,
) {
  const nameOf = ({ bag, handler }: Entry) =>
    (bag.owner === undefined ? '' : `${ownerName(bag.owner)}.`) + (handler.name || '(anonymous)');
  const causeName = (by: ExpectedOutcome['by']) =>
    by instanceof Entry ? nameOf(by) : by && ownerName(by.owner);
  const reported = outcomes.map(({ handler, reason, by }) => {
    const who = reason === 'paused' || reason === 'canceled' ? by : undefined;
    // The model identifies a bag only by its owner, and names no one for an event that was canceled
    // in an earlier emit.
    const plain = who
      ?.replace(/^the filter of |^\(before.*/, '')
      .replace('a bag with no owner', '');
    return `${handler}: ${reason} ${plain ?? ''}`;
  });
  const unmatched = [...reported];
  const missing = delivery.outcomes
    .map(({ entry, reason, by }) => `${nameOf(entry)}: ${reason} ${causeName(by) ?? ''}`)
    .filter(
      (line) => !unmatched.includes(line) || void unmatched.splice(unmatched.indexOf(line), 1),
    );

  // Any other outcome must be about a subscription that had ended or did not exist yet.
  const allowedLines = (reason: string) => (entry: Entry) => {
    const mismatch = delivery.targetMismatch(entry);
    return (mismatch === 'another target' ? [mismatch] : [mismatch, reason]).map(
      (each) => `${nameOf(entry)}: ${each} `,
    );
  };
  const { endedBefore, madeDuring, madeAfter } = delivery;
  const allowed = new Set([
    ...endedBefore.flatMap(allowedLines('ended')),
    ...[...madeDuring, ...madeAfter].flatMap(allowedLines('too late')),
  ]);
  const unreported = madeDuring
    .map(nameOf)
    .filter((name) => !reported.some((line) => line.startsWith(`${name}:`)));
  expect({
    missing,
    untrue: unmatched.filter((line) => !allowed.has(line)),
    untold: unreported,
  }).toEqual({
    missing: [],
    untrue: [],
    untold: [],
  });
}

test(
  `in ${numRuns} random programs, each subscription was called or has the right reason`,
  { timeout: 0 },
  () => {
    const reasonsSeen = new Set<string>();
    const property = fc.property(programs, (program) => {
      const { followers, inspector } = runInspected(program);
      const { bus, owners } = runOnModel(program, OutcomeModelBus);
      bus.observe();
      const ownerName = (owner: unknown) =>
        owner === undefined ? '' : followers[owners.indexOf(owner)]!.name;
      const outcomes = outcomesByEmit(followers);
      expect(inspector.log.map((emit) => emit.heardCount)).toEqual(
        bus.deliveries.map(
          ({ outcomes: verdicts }) => verdicts.filter((v) => v.reason === 'heard').length,
        ),
      );
      bus.deliveries.forEach((delivery, index) =>
        expectReasons(delivery, outcomes.get(index + 1) ?? [], ownerName),
      );
      for (const { reason } of [...outcomes.values()].flat()) reasonsSeen.add(reason);
    });
    fc.assert(property, { numRuns, seed });
    expect(reasonsSeen.size).toBe(10);
  },
);
