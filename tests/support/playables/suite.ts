/**
 * The cases that everything that `own` accepts must pass. They run in Node and in Chromium, so they
 * import no test runner: each one lists facts, which the caller then checks.
 */
import { EventBus, type SubscriptionBag, Tick } from 'knell';
import { own, race, script, sleep, waitFor } from 'knell/time';

/** A thing of a real library that plays for 1,000 ms. */
export interface Playable {
  readonly thing: object;
  /** The object that a tween moves. */
  readonly target?: object;
  /** The milliseconds of the thing that its user has seen or heard so far. */
  position(): number;
  /** Plays the thing again from its start. */
  replay(): void;
  /** A thing lacks each of the other members if its library has no such feature. */
  pause?(): void;
  setSpeed?(speed: number): void;
  kill?(): void;
  destroy?(): void;
}

export interface StartOptions {
  readonly isEndless: boolean;
  readonly onComplete: () => void;
}

export interface Library {
  start(options: StartOptions): Playable | Promise<Playable>;
  /** Moves the library's time forward, and emits no tick. */
  advance(ms: number): unknown;
  dispose?(): void;
}

export interface Kind {
  readonly name: string;
  /** The words that stand for this kind in the table of docs/owning.md. */
  readonly row: string;
  readonly canFinish: boolean;
  /** Whether `own` keeps the thing after it has played. */
  readonly staysOwned: boolean;
  /** The optional members of `Playable` that this kind lacks, and `replay` if it plays only once. */
  readonly lacks?: readonly (keyof Playable)[];
  setUp(): Library | Promise<Library>;
}

export interface Fact {
  readonly label: string;
  readonly actual: unknown;
  readonly expected: unknown;
}

/** A position may be off by two frames, since some libraries start or change speed a frame late. */
const TOLERANCE_MS = 21;

type Awaitable = { stop(): void; isDone(): boolean };

export async function createStage(kind: Kind) {
  const library = await kind.setUp();
  const facts: Fact[] = [];
  const errors: string[] = [];
  const bus = new EventBus({ onError: (error) => void errors.push(String(error)) });
  const parent = bus.bag();
  const bag = parent.child();
  const check = (label: string, actual: unknown, expected: unknown) =>
    void facts.push({ label, actual, expected });

  async function start(isEndless = false) {
    let completions = 0;
    const playable = await library.start({ isEndless, onComplete: () => void completions++ });
    return {
      ...(playable as Required<Playable>),
      // A thenable must not be the result of an async function, so the thing stays in this object.
      thing: playable.thing as Awaitable,
      completions: () => completions,
      isAt(label: string, expected: number) {
        const actual = playable.position();
        check(label, Math.abs(actual - expected) <= TOLERANCE_MS ? expected : actual, expected);
      },
    };
  }

  return {
    kind,
    bus,
    parent,
    bag,
    check,
    start,
    tick: () => bus.emit(new Tick(0)),
    advance: (ms: number) => library.advance(ms),
    async play(ms: number) {
      await library.advance(ms);
      bus.emit(new Tick(ms));
    },
    async startOwned(host: SubscriptionBag = bag) {
      const playable = await start();
      own(host, playable.thing);
      return playable;
    },
    /** Runs a script that waits for a thing, and returns the list that gets the outcome. */
    outcomeOf(thing: object, host: SubscriptionBag = bag) {
      const outcomes: unknown[] = [];
      script(host, function* () {
        outcomes.push(yield* waitFor(thing as Awaitable));
      });
      return outcomes;
    },
    /** Ends everything, and returns the facts. */
    finish(): Fact[] {
      bus.clear();
      library.dispose?.();
      check('errors', errors, []);
      return facts;
    },
  };
}

export type Stage = Awaited<ReturnType<typeof createStage>>;

interface Case {
  readonly appliesTo?: (kind: Kind) => boolean;
  run(stage: Stage): Promise<void>;
}

const has = (member: keyof Playable) => (kind: Kind) => !kind.lacks?.includes(member);

/** Why `own` refuses to finish a thing, or `undefined` if it accepts. */
function refusalToFinish(bag: SubscriptionBag, thing: Awaitable): string | undefined {
  try {
    own(bag, thing, { onEnd: 'finish' });
    return undefined;
  } catch (error) {
    return /^TypeError.*(is endless|cannot jump)/.exec(String(error))?.[1] ?? String(error);
  }
}

const CASES: Record<string, Case> = {
  'it pauses with an ancestor, and resumes with no jump': {
    async run({ startOwned, play, parent }) {
      const { isAt } = await startOwned();
      await play(200);
      parent.disable();
      await play(1500);
      isAt('during the pause', 200);
      parent.enable();
      await play(200);
      isAt('after the pause', 400);
    },
  },

  'it waits at its start if its bag is already paused': {
    async run({ startOwned, play, bag }) {
      bag.disable();
      const { isAt } = await startOwned();
      await play(300);
      isAt('during the pause', 0);
      bag.enable();
      await play(200);
      isAt('after the pause', 200);
    },
  },

  'it stays paused if the user paused it': {
    appliesTo: has('pause'),
    async run({ startOwned, play, bag }) {
      const { isAt, pause } = await startOwned();
      await play(200);
      pause();
      bag.disable();
      await play(100);
      bag.enable();
      bag.timeScale = 0;
      bag.timeScale = 2;
      await play(200);
      isAt('position', 200);
    },
  },

  'it follows the combined scale, through 0 and a change during a pause': {
    async run({ startOwned, play, bag, parent }) {
      parent.timeScale = 0.5;
      const { isAt } = await startOwned();
      await play(200);
      isAt('at 0.5', 100);
      bag.timeScale = 3;
      await play(200);
      isAt('at 1.5', 400);
      parent.timeScale = 0;
      await play(200);
      isAt('at 0', 400);
      bag.disable();
      parent.timeScale = bag.timeScale = 1;
      await play(200);
      isAt('during the pause', 400);
      bag.enable();
      await play(200);
      isAt('at 1', 600);
    },
  },

  'its own speed multiplies with the scale': {
    appliesTo: has('setSpeed'),
    async run({ start, play, tick, bag }) {
      const { thing, isAt, setSpeed } = await start();
      setSpeed(2);
      bag.timeScale = 0.25;
      own(bag, own(bag, thing));
      await play(200);
      isAt('at 2 times 0.25', 100);
      setSpeed(1.5);
      tick();
      await play(400);
      isAt('at 1.5 times 0.25', 250);
      bag.timeScale = 1;
      await play(200);
      isAt('at 1.5 times 1', 550);
    },
  },

  'it stops where it is when its bag ends': {
    async run({ startOwned, play, bag, bus, check }) {
      const { isAt, completions } = await startOwned();
      await play(300);
      bag.dispose();
      check('the bus still watches it', bus.hasListeners(Tick), false);
      await play(1000);
      isAt('position', 300);
      check('completions', completions(), 0);
    },
  },

  'it stops where it is when its paused bag is cleared': {
    async run({ startOwned, play, bag, check }) {
      const { isAt, completions } = await startOwned();
      await play(300);
      bag.disable();
      bag.clear();
      bag.enable();
      await play(1000);
      isAt('position', 300);
      check('completions', completions(), 0);
    },
  },

  'it plays at its own speed when it is replayed after its scaled, paused bag has ended': {
    appliesTo: has('replay'),
    async run({ startOwned, play, bag }) {
      const { isAt, replay } = await startOwned();
      bag.timeScale = 0.5;
      await play(200);
      bag.disable();
      bag.dispose();
      await play(20);
      replay();
      await play(400);
      isAt('position', 400);
    },
  },

  'a wait gives true once it has completed': {
    async run({ start, play, outcomeOf, bag, bus, check }) {
      const { thing, completions } = await start();
      bag.timeScale = 2;
      const outcomes = outcomeOf(thing);
      await play(450);
      check('before the end', [...outcomes], []);
      await play(100);
      check('after the end', outcomes, [true]);
      check('completions', completions(), 1);
      check('the bus still watches it', bus.hasListeners(Tick), false);
      check('a later wait', outcomeOf(thing), [true]);
    },
  },

  'a wait lasts through a pause that is longer than the thing': {
    async run({ start, play, outcomeOf, bag, check }) {
      const outcomes = outcomeOf((await start()).thing);
      await play(200);
      bag.disable();
      await play(1200);
      bag.enable();
      await play(700);
      check('before the end', [...outcomes], []);
      await play(200);
      check('after the end', outcomes, [true]);
    },
  },

  'it stops when the script that waits for it ends': {
    async run({ start, play, bag }) {
      const { thing, isAt } = await start();
      script(bag, () => race([waitFor(thing), sleep(300)]));
      await play(300);
      await play(300);
      isAt('position', 300);
    },
  },

  'a wait gives false if other code kills it, and a pause does not revive it': {
    appliesTo: has('kill'),
    async run({ start, play, outcomeOf, bag, check }) {
      const { thing, position, kill, isAt } = await start();
      const outcomes = outcomeOf(thing);
      await play(200);
      kill();
      await play(0);
      check('outcome', [...outcomes], [false]);
      await play(10);
      const killedAt = position();
      own(bag, thing);
      bag.disable();
      bag.enable();
      bag.timeScale = 2;
      await play(200);
      isAt('position', killedAt);
    },
  },

  'its bag forgets it if other code destroys it': {
    appliesTo: has('destroy'),
    async run({ startOwned, play, outcomeOf, bag, bus, check }) {
      const { thing, destroy } = await startOwned();
      const outcomes = outcomeOf(thing);
      bag.timeScale = 2;
      await play(100);
      bag.disable();
      destroy();
      bag.enable();
      bag.disable();
      bag.timeScale = 3;
      bag.enable();
      await play(20);
      check('outcome', outcomes, [false]);
      check('the bus still watches it', bus.hasListeners(Tick), false);
    },
  },

  'its bag forgets it once it has completed': {
    appliesTo: (kind) => !kind.staysOwned,
    async run({ startOwned, play, bus, check }) {
      await startOwned();
      await play(900);
      check('it is watched before the end', bus.hasListeners(Tick), true);
      await play(200);
      check('it is watched after the end', bus.hasListeners(Tick), false);
    },
  },

  'it is still owned when it plays again': {
    appliesTo: (kind) => kind.staysOwned,
    async run({ startOwned, play, tick, bag }) {
      const { isAt, replay } = await startOwned();
      await play(1100);
      bag.timeScale = 0.5;
      replay();
      tick();
      await play(400);
      isAt('at 0.5', 200);
      bag.disable();
      await play(200);
      isAt('during the pause', 200);
      bag.enable();
      bag.dispose();
      await play(200);
      isAt('after the end', 200);
    },
  },

  'one owner keeps it after the wait of another has stopped it': {
    appliesTo: (kind) => kind.staysOwned,
    async run({ startOwned, play, outcomeOf, bag, bus, check }) {
      const { thing, isAt, replay } = await startOwned();
      const other = bus.bag();
      outcomeOf(thing, other);
      const outcomes = outcomeOf(thing);
      await play(100);
      other.dispose();
      await play(20);
      check('the other wait', outcomes, [false]);
      replay();
      await play(300);
      bag.disable();
      await play(200);
      isAt('position', 300);
    },
  },

  ...Object.fromEntries(
    ['first', 'second'].map((place): [string, Case] => [
      `with two owners, it follows the slower one, which is the ${place}`,
      {
        async run({ start, play, bus }) {
          const { thing, isAt } = await start();
          const [slow, fast] = [bus.bag(), bus.bag()];
          slow.timeScale = 0.5;
          fast.timeScale = 2;
          for (const owner of place === 'first' ? [slow, fast] : [fast, slow]) own(owner, thing);
          await play(400);
          isAt('at 0.5 and 2', 200);
          fast.disable();
          await play(200);
          isAt('while one is paused', 200);
          fast.enable();
          fast.dispose();
          await play(200);
          isAt('after one has ended', 200);
        },
      },
    ]),
  ),

  "with onEnd: 'finish', it completes once when its paused, scaled bag ends": {
    appliesTo: (kind) => kind.canFinish,
    async run({ start, play, outcomeOf, bag, bus, check }) {
      const { thing, isAt, completions } = await start();
      own(bag, thing, { onEnd: 'finish' });
      const outcomes = outcomeOf(thing, bus.bag());
      await play(200);
      bag.timeScale = 0.5;
      bag.disable();
      bag.dispose();
      isAt('at once', 1000);
      await play(1000);
      isAt('later', 1000);
      check('completions', completions(), 1);
      check('the wait of another bag', outcomes, [true]);
    },
  },

  "with onEnd: 'finish', it does not complete again if it has completed": {
    appliesTo: (kind) => kind.canFinish,
    async run({ start, advance, play, bag, check }) {
      const { thing, completions } = await start();
      own(bag, thing, { onEnd: 'finish' });
      await advance(1100);
      bag.dispose();
      await play(100);
      check('completions', completions(), 1);
    },
  },

  "onEnd: 'finish' is refused if it is endless": {
    async run({ start, bag, check }) {
      const { thing } = await start(true);
      check('refusal', refusalToFinish(bag, thing), 'is endless');
      own(bag, thing);
    },
  },

  "onEnd: 'finish' is refused, because its library cannot do that": {
    appliesTo: (kind) => !kind.canFinish,
    async run({ startOwned, bag, check }) {
      check('refusal', refusalToFinish(bag, (await startOwned()).thing), 'cannot jump');
    },
  },
};

export const titlesFor = (kind: Kind): string[] =>
  Object.keys(CASES).filter((title) => CASES[title]!.appliesTo?.(kind) ?? true);

export async function runCase(kind: Kind, title: string): Promise<Fact[]> {
  const stage = await createStage(kind);
  try {
    await CASES[title]!.run(stage);
  } catch (error) {
    stage.check('thrown', String((error as Error).stack), undefined);
  }
  return stage.finish();
}
