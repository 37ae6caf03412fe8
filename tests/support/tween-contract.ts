import { type EventBus, type SubscriptionBag, Tick } from 'knell';
import { all, own, race, script, sleep, until, waitFor } from 'knell/time';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { failWith, Ping } from './fixtures.js';

type Awaitable = Parameters<typeof own>[1] & { isDone(): boolean };

/** A tween of a real library. It moves a value from 0 to 1,000 in 1,000 ms. */
export interface Subject {
  readonly tween: object;
  value(): number;
  pause(): void;
  play(): void;
  restart(): void;
  kill(): void;
  setSpeed(speed: number): void;
}

export interface Callbacks {
  onUpdate?: () => void;
  onComplete?: () => void;
}

export interface Library {
  readonly bus: EventBus;
  start(callbacks?: Callbacks): Subject;
  /** Moves the library's time forward, and emits no tick. */
  advance(ms: number): void;
}

/** Runs a script that waits for a tween, and returns the list that gets the outcome. */
export function outcomeOf(bag: SubscriptionBag, tween: object): unknown[] {
  const outcomes: unknown[] = [];
  script(bag, function* () {
    outcomes.push(yield* waitFor(tween as Awaitable));
  });
  return outcomes;
}

/** Declares the tests of `own` and `waitFor` that every kind of tween must pass. */
export function testTweenContract(name: string, setUp: () => Library | Promise<Library>): void {
  async function stage() {
    const library = await setUp();
    const { bus } = library;
    const parent = bus.bag();
    const bag = parent.child();
    const tick = (ms = 0) => bus.emit(new Tick(ms));
    function start(callbacks?: Callbacks) {
      const subject = library.start(callbacks);
      return { ...subject, tween: subject.tween as Awaitable };
    }
    return {
      bus,
      parent,
      bag,
      tick,
      start,
      advance: (ms: number) => library.advance(ms),
      frame(ms: number) {
        library.advance(ms);
        tick(ms);
      },
      owned(callbacks?: Callbacks, host: SubscriptionBag = bag) {
        const subject = start(callbacks);
        expect(own(host, subject.tween) === subject.tween).toBe(true);
        return subject;
      },
      /** The bus has a listener of `Tick` for as long as a bag holds a tween. */
      holdsTweens: () => bus.hasListeners(Tick),
    };
  }
  type Stage = Awaited<ReturnType<typeof stage>>;
  const endings: [string, (stage: Stage) => void][] = [
    ['bag.dispose', ({ bag }) => bag.dispose()],
    ['parent.dispose', ({ parent }) => parent.dispose()],
    ['bag.clear', ({ bag }) => bag.clear()],
    ['bus.clear', ({ bus }) => bus.clear()],
  ];

  describe(`own: ${name}`, () => {
    test('it completes with its callback, and is forgotten by the next tick', async () => {
      const { owned, frame, holdsTweens, bag } = await stage();
      const onComplete = vi.fn();
      const { value } = owned({ onComplete });
      frame(400);
      expect([value(), holdsTweens(), bag.size]).toEqual([400, true, 0]);
      frame(600);
      expect([value(), holdsTweens()]).toEqual([1000, false]);
      expect(onComplete).toHaveBeenCalledOnce();
    });

    test.each(endings)('%s stops it where it is, paused or not', async (_, end) => {
      for (const isPaused of [false, true]) {
        const s = await stage();
        const onComplete = vi.fn();
        const { value } = s.owned({ onComplete });
        s.frame(300);
        if (isPaused) s.bag.disable();
        end(s);
        expect(s.holdsTweens()).toBe(false);
        s.bag.enable();
        s.frame(2000);
        expect([value(), onComplete.mock.calls]).toEqual([300, []]);
      }
    });

    test('a disposed bag stops it at once', async () => {
      const { owned, frame, holdsTweens, bag } = await stage();
      bag.dispose();
      const { value } = owned();
      expect(holdsTweens()).toBe(false);
      frame(500);
      expect(value()).toBe(0);
    });

    test('it does not complete if its owner ends in its last update', async () => {
      const { owned, frame, bag } = await stage();
      const onComplete = vi.fn();
      let isLast = false;
      const subject = owned({ onComplete, onUpdate: () => void (isLast && bag.dispose()) });
      frame(900);
      isLast = true;
      frame(100);
      frame(100);
      expect([subject.value(), bag.disposed, onComplete.mock.calls]).toEqual([1000, true, []]);
    });

    test('its completion callback may end its owner', async () => {
      const { owned, advance, bag, holdsTweens } = await stage();
      const { value } = owned({ onComplete: () => bag.dispose() });
      advance(1000);
      expect([value(), holdsTweens()]).toEqual([1000, false]);
    });

    test('it is forgotten when someone else kills it, and a pause does not revive it', async () => {
      const { owned, frame, bag, holdsTweens } = await stage();
      const { value, kill } = owned();
      bag.timeScale = 2;
      frame(100);
      kill();
      bag.disable();
      bag.enable();
      bag.timeScale = 3;
      frame(100);
      frame(100);
      expect([value(), holdsTweens()]).toEqual([200, false]);
    });

    test('it pauses with an ancestor, before its start and on its way', async () => {
      const { owned, frame, parent } = await stage();
      parent.disable();
      const { value } = owned();
      const values = [true, false, true, false].map((isPaused) => {
        if (isPaused) parent.disable();
        else parent.enable();
        frame(200);
        return value();
      });
      expect(values).toEqual([0, 200, 200, 400]);
    });

    test('one that the user paused stays paused', async () => {
      const { owned, frame, bag } = await stage();
      const { value, pause } = owned();
      frame(100);
      pause();
      bag.disable();
      frame(100);
      bag.enable();
      bag.timeScale = 0;
      bag.timeScale = 2;
      frame(100);
      expect(value()).toBe(100);
    });

    test('one that the user plays during a pause waits for the bag from the next tick', async () => {
      const { owned, frame, tick, bag } = await stage();
      const { value, pause, play } = owned();
      pause();
      bag.disable();
      play();
      tick();
      frame(100);
      expect(value()).toBe(0);
      bag.enable();
      frame(100);
      expect(value()).toBe(100);
    });

    test('it follows the combined scale, through 0 and a change during a pause', async () => {
      const { owned, frame, bag, parent } = await stage();
      parent.timeScale = 0.5;
      const { value } = owned();
      const steps = [
        () => {},
        () => (bag.timeScale = 4),
        () => (parent.timeScale = 0),
        () => (parent.timeScale = 0.25),
        () => bag.disable(),
        () => (bag.timeScale = 1),
        () => bag.enable(),
      ];
      const values = steps.map((step) => (step(), frame(100), value()));
      expect(values).toEqual([50, 250, 250, 350, 350, 350, 375]);
    });

    test('it follows moveTo, and an independent child ignores its ancestors', async () => {
      const { owned, frame, bus, bag, parent } = await stage();
      const [moved, independent] = [owned(), owned({}, bag.child({}, { independent: true }))];
      const slow = bus.bag();
      slow.timeScale = 0.5;
      parent.disable();
      frame(100);
      bag.moveTo(slow);
      frame(100);
      slow.dispose();
      frame(100);
      expect([moved.value(), independent.value()]).toEqual([50, 200]);
    });

    test("its speed is the user's own times the scale", async () => {
      const { start, frame, tick, bag } = await stage();
      const { tween, value, setSpeed } = start();
      setSpeed(2);
      bag.timeScale = 0.25;
      own(bag, own(bag, tween));
      frame(100);
      expect(value()).toBe(50);
      setSpeed(4);
      tick();
      frame(100);
      expect(value()).toBe(150);
      bag.timeScale = 1;
      frame(100);
      expect(value()).toBe(550);
    });

    test.each(['completed', 'completed and disposed', 'killed', 'disposed'])(
      'it has its own speed when it is restarted after it was %s',
      async (how) => {
        const { owned, advance, frame, bag } = await stage();
        const { value, restart, kill } = owned();
        bag.timeScale = 2;
        advance(how.includes('completed') ? 500 : 100);
        if (how === 'killed') kill();
        if (how.includes('disposed')) bag.dispose();
        frame(10);
        restart();
        const before = value();
        frame(100);
        expect(value() - before).toBe(100);
      },
    );
  });

  describe(`waitFor: ${name}`, () => {
    afterEach(() => void vi.unstubAllGlobals());

    test("it gives true without a tick, after the user's own callback", async () => {
      const { start, advance, bag, holdsTweens } = await stage();
      const { tween } = start({ onComplete: () => void outcomes.push('callback') });
      const outcomes = outcomeOf(bag, tween);
      advance(999);
      expect(outcomes).toEqual([]);
      advance(1);
      expect([outcomes, holdsTweens()]).toEqual([['callback', true], false]);
      expect(outcomeOf(bag, tween)).toEqual([true]);
    });

    test('it gives false by the next tick if someone else kills the tween', async () => {
      const { start, frame, tick, bag } = await stage();
      const { tween, kill } = start();
      const outcomes = outcomeOf(bag, tween);
      frame(100);
      kill();
      tick();
      expect([outcomes, outcomeOf(bag, tween)]).toEqual([[false], [false]]);
    });

    test.each(endings)('%s stops the tween, and the script does not resume', async (_, end) => {
      const s = await stage();
      const { tween, value } = s.start();
      const outcomes = outcomeOf(s.bag, tween);
      s.frame(300);
      end(s);
      s.frame(1000);
      expect([value(), outcomes, s.holdsTweens()]).toEqual([300, [], false]);
    });

    test.each([
      ['enable', [true]],
      ['dispose', []],
    ] as const)('after a pause in the completion callback, %s gives %j', async (next, expected) => {
      const { start, frame, bag } = await stage();
      const outcomes = outcomeOf(bag, start({ onComplete: () => bag.disable() }).tween);
      frame(1000);
      expect(outcomes).toEqual([]);
      bag[next]();
      expect(outcomes).toEqual(expected);
    });

    test('the script does not resume if the completion callback ends its owner', async () => {
      const { start, frame, bag } = await stage();
      const outcomes = outcomeOf(bag, start({ onComplete: () => bag.dispose() }).tween);
      frame(1000);
      expect([outcomes, bag.disposed]).toEqual([[], true]);
    });

    test('a kill during a pause is kept until the bag resumes', async () => {
      const { start, frame, bag } = await stage();
      const { tween, kill } = start();
      const outcomes = outcomeOf(bag, tween);
      bag.disable();
      kill();
      frame(100);
      expect(outcomes).toEqual([]);
      bag.enable();
      expect(outcomes).toEqual([false]);
    });

    test('a wait that begins inside an emit is scaled at once, and only once with own', async () => {
      const { start, advance, bus, bag } = await stage();
      const [plain, alsoOwned] = [start(), start()];
      const outcomes: unknown[] = [];
      bag.timeScale = 0.5;
      script(bag, function* () {
        yield* until(Ping);
        outcomes.push(yield* all([waitFor(own(bag, alsoOwned.tween)), waitFor(plain.tween)]));
      });
      bus.emit(new Ping());
      advance(1000);
      expect([plain.value(), alsoOwned.value()]).toEqual([500, 500]);
      advance(1000);
      expect(outcomes).toEqual([[true, true]]);
    });

    test('it gives false if another owner of the tween ends', async () => {
      const { owned, frame, bus, bag, holdsTweens } = await stage();
      const other = bus.bag();
      const { tween, value } = owned({}, other);
      const outcomes = outcomeOf(bag, tween);
      other.disable();
      frame(100);
      other.dispose();
      frame(100);
      expect([value(), outcomes, holdsTweens()]).toEqual([0, [false], false]);
    });

    test('a tween that loses a race is stopped before the script goes on', async () => {
      const { start, frame, bag } = await stage();
      const [loser, skipped] = [start(), start()];
      const outcomes: unknown[] = [];
      script(bag, function* () {
        yield* race([all([]), waitFor(skipped.tween)]);
        outcomes.push(yield* race([waitFor(loser.tween), sleep(300)]));
        loser.restart();
        outcomes.push(yield* waitFor(loser.tween));
      });
      frame(300);
      frame(100);
      expect(outcomes).toEqual([undefined]);
      frame(900);
      expect([outcomes, skipped.value()]).toEqual([[undefined, true], 0]);
    });

    test('a script can restart a completed tween and wait for it again', async () => {
      const { start, frame, bag } = await stage();
      const { tween, restart } = start();
      let rounds = 0;
      bag.timeScale = 2;
      script(bag, function* () {
        for (; yield* waitFor(tween); rounds++) restart();
      });
      for (let i = 0; i < 13; i++) frame(125);
      expect(rounds).toBe(3);
    });

    test("a tween that the user's callback restarts gives true, and goes on at its own speed", async () => {
      const { start, frame, bag } = await stage();
      const { tween, value, restart } = start({ onComplete: () => restart() });
      bag.timeScale = 2;
      const outcomes = outcomeOf(bag, tween);
      frame(500);
      frame(100);
      expect([outcomes, value()]).toEqual([[true], 100]);
    });

    test('an error of the resumed script is reported, and is not thrown at the library', async () => {
      const { start, frame, bag } = await stage();
      const reportError = vi.fn();
      vi.stubGlobal('reportError', reportError);
      const [first, second] = [start(), start()];
      script(bag, function* () {
        yield* waitFor(first.tween);
        failWith('oops')();
      });
      frame(1000);
      expect([reportError.mock.calls, second.value()]).toEqual([[['oops']], 1000]);
    });

    test("the script resumes even if the user's callback throws", async () => {
      const { start, advance, bag } = await stage();
      const outcomes = outcomeOf(bag, start({ onComplete: failWith(new Error('oops')) }).tween);
      expect(() => advance(1000)).toThrow('oops');
      expect(outcomes).toEqual([true]);
    });
  });
}
