import { type Contestant, type Listener, tally } from '../contestants/contestant.js';

export interface Workload {
  step(): void;
  /** How many handler calls one step must make. */
  readonly callsPerStep: number;
  /** Checks the state that the steps left behind. */
  audit?(): void;
}

const CHURN = 100;
const HITS = 1000;
/** A step of bare emits makes this many, which puts it well above the clock's grain. */
const EMITS = 10_000;

export function expectCalls(expected: number, action: () => void): void {
  tally.calls = 0;
  action();
  if (tally.calls !== expected) throw new Error(`Expected ${expected} calls, got ${tally.calls}`);
}

/** The same sequence for every contestant. */
export function randomBelow(limit: number): () => number {
  let state = 1;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (state >>> 8) % limit;
  };
}

function crowdOf(contestant: Contestant, size: number) {
  const world = contestant.world();
  const units = Array.from({ length: size }, () => world.spawn());
  const pick = randomBelow(size);
  const chosen = new Int32Array(CHURN);
  const order = Int32Array.from(units.keys());

  /** Fills `chosen` with distinct random units. */
  function choose(): void {
    for (let i = 0; i < CHURN; i++) {
      const j = i + (pick() % (size - i));
      chosen[i] = order[j]!;
      order[j] = order[i]!;
      order[i] = chosen[i]!;
    }
  }

  return {
    broadcast: (): void => world.broadcast(),
    churn(this: void): void {
      choose();
      for (let i = 0; i < CHURN; i++) world.destroy(units[chosen[i]!]);
      for (let i = 0; i < CHURN; i++) units[chosen[i]!] = world.spawn();
    },
    toggle(this: void): void {
      choose();
      for (let i = 0; i < CHURN; i++) world.disable(units[chosen[i]!]);
      for (let i = 0; i < CHURN; i++) world.enable(units[chosen[i]!]);
    },
    hits(): void {
      for (let i = 0; i < HITS; i++) world.hit(units[pick()]);
    },
    audit(this: void): void {
      expectCalls(size, () => world.broadcast());
      expectCalls(size * 3, () => units.forEach((unit) => world.hit(unit)));
    },
  };
}

/** Handlers with code of their own, as in a game. Closures of one function would be inlined as one. */
function distinctHandler(id: number): Listener {
  // oxlint-disable-next-line no-new-func, typescript/no-implied-eval
  return new Function('tally', `return function h${id}(event) { tally.calls += event.amount; }`)(
    tally,
  );
}

/** Emits over 32 classes. `next` says which class each of a step's emits has. */
function overClasses(contestant: Contestant, next: (index: number) => number): Workload {
  const emit = contestant.mixed(
    Array.from({ length: 32 }, (_, row) => [0, 1, 2, 3].map((i) => distinctHandler(row * 4 + i))),
  );
  const step = (): void => {
    for (let i = 0; i < EMITS; i++) emit(next(i));
  };
  return { step, callsPerStep: EMITS * 4 };
}

export const workloads = {
  frame(contestant, size) {
    const crowd = crowdOf(contestant, size);
    const step = (): void => {
      crowd.churn();
      crowd.broadcast();
      crowd.hits();
    };
    return { step, callsPerStep: size + HITS * 3, audit: crowd.audit };
  },

  churn(contestant, size) {
    const crowd = crowdOf(contestant, size);
    return { step: crowd.churn, callsPerStep: 0, audit: crowd.audit };
  },

  toggle(contestant, size) {
    const crowd = crowdOf(contestant, size);
    return { step: crowd.toggle, callsPerStep: 0, audit: crowd.audit };
  },

  broadcast(contestant, size) {
    const crowd = crowdOf(contestant, size);
    for (let i = 0; i < 50; i++) crowd.churn();
    return { step: crowd.broadcast, callsPerStep: size, audit: crowd.audit };
  },

  mixed: (contestant) => overClasses(contestant, (index) => index & 31),

  // The processor learns a fixed cycle of classes, which a game may not have.
  shuffled: (contestant) => overClasses(contestant, randomBelow(32)),

  single(contestant) {
    const emit = contestant.single((event) => {
      tally.calls += event.amount;
    });
    const step = (): void => {
      for (let i = 0; i < EMITS; i++) emit(i & 1);
    };
    return { step, callsPerStep: EMITS / 2 };
  },
} satisfies Record<string, (contestant: Contestant, size: number) => Workload>;

export type WorkloadName = keyof typeof workloads;
