import { gsap } from 'gsap';
import { Entity, EventBus, Tick } from 'knell';
import { all, own, race, script, sleep, waitFor } from 'knell/time';
import { Group, Tween } from 'three/examples/jsm/libs/tween.module.js';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { failWith, nextTask, thrownBy } from '../support/fixtures.js';
import { advanceGsap, gsapTweenCount } from '../support/gsap-clock.js';
import { type Callbacks, outcomeOf, testTweenContract } from '../support/tween-contract.js';
import { stage } from './stage.js';

afterEach(() => void vi.restoreAllMocks());

const GSAP_KINDS = {
  'a GSAP tween': (target: object, callbacks?: Callbacks) =>
    gsap.to(target, { x: 1000, duration: 1, ...callbacks }),
  'a GSAP timeline': (target: object, callbacks?: Callbacks) =>
    gsap
      .timeline({ ...callbacks })
      .to(target, { x: 250, duration: 0.25 })
      .to(target, { x: 1000, duration: 0.75 }),
};

for (const [name, create] of Object.entries(GSAP_KINDS)) {
  testTweenContract(name, () => ({
    bus: new EventBus(),
    advance: advanceGsap,
    start(callbacks) {
      const target = { x: 0 };
      const tween = create(target, callbacks);
      return {
        tween,
        value: () => Math.round(target.x),
        pause: () => void tween.pause(),
        play: () => void tween.play(),
        // A killed tween has lost its properties, and reads them again after `invalidate`.
        restart: () => void (Object.assign(target, { x: 0 }), tween.invalidate().restart()),
        kill: () => void tween.kill(),
        setSpeed: (speed) => void tween.timeScale(speed),
      };
    },
  }));
}

describe('GSAP', () => {
  function moving(vars: gsap.TweenVars = {}) {
    const target = { x: 0 };
    const tween = gsap.to(target, { x: 1000, duration: 1, ...vars });
    return { target, tween, x: () => Math.round(target.x) };
  }

  test('a delay is scaled and paused too', () => {
    const { bag } = stage();
    const { tween, x } = moving({ delay: 1 });
    void own(bag, tween);
    advanceGsap(500);
    bag.timeScale = 0.5;
    advanceGsap(500);
    bag.disable();
    advanceGsap(5000);
    bag.timeScale = 0.25;
    bag.enable();
    advanceGsap(1000);
    expect(x()).toBe(0);
    advanceGsap(400);
    expect(x()).toBe(100);
  });

  test('a delayed call is scaled, gets its arguments, and can be awaited', () => {
    const { bag } = stage();
    const call = vi.fn();
    bag.timeScale = 0.5;
    const outcomes = outcomeOf(bag, gsap.delayedCall(1, call, ['a']));
    advanceGsap(1900);
    expect(outcomes).toEqual([]);
    advanceGsap(100);
    expect([outcomes, call.mock.calls]).toEqual([[true], [['a']]]);
  });

  test('a reversed tween keeps its direction, and completes at its start', () => {
    const { bag, tick } = stage();
    const onReverseComplete = vi.fn();
    const { tween, x } = moving({ onReverseComplete });
    const outcomes = outcomeOf(bag, tween);
    bag.timeScale = 2;
    advanceGsap(400);
    void tween.reverse();
    tick(0);
    advanceGsap(100);
    bag.disable();
    bag.timeScale = 0.5;
    bag.enable();
    advanceGsap(200);
    expect(x()).toBe(500);
    advanceGsap(1010);
    expect([x(), outcomes, tween.timeScale(), gsapTweenCount()]).toEqual([0, [true], -1, 0]);
    expect(onReverseComplete).toHaveBeenCalledOnce();
  });

  test('rewinding a tween does not end the wait for it', () => {
    const { bag } = stage();
    const { tween } = moving();
    const outcomes = outcomeOf(bag, tween);
    advanceGsap(400);
    void tween.progress(0);
    expect(outcomes).toEqual([]);
    advanceGsap(1000);
    expect(outcomes).toEqual([true]);
  });

  test('a tween inside a timeline is held until that timeline is killed', () => {
    const { bag, tick } = stage();
    const { tween } = moving();
    const timeline = gsap.timeline().add(tween);
    const outcomes = outcomeOf(bag, tween);
    tick(0);
    expect(outcomes).toEqual([]);
    void timeline.kill();
    tick(0);
    expect(outcomes).toEqual([false]);
  });

  test('killTweensOf and overwrite give false, and gsap.set gives true at once', () => {
    const { bag, tick } = stage();
    const [killed, overwritten] = [moving(), moving()];
    const outcomes = [killed.tween, overwritten.tween, gsap.set({ x: 0 }, { x: 1 })].map((tween) =>
      outcomeOf(bag, tween),
    );
    expect(outcomes).toEqual([[], [], [true]]);
    gsap.killTweensOf(killed.target);
    void gsap.to(overwritten.target, { x: 5, overwrite: true });
    tick(0);
    expect(outcomes).toEqual([[false], [false], [true]]);
  });

  test("two scripts that overwrite each other's tweens do not hang a tick", () => {
    const { bag, tick } = stage();
    const target = { x: 0 };
    let starts = 0;
    function* fight() {
      while (++starts < 1000) yield* waitFor(gsap.to(target, { x: 1, overwrite: true }));
    }
    script(bag, fight);
    script(bag, fight);
    tick(0);
    expect(starts).toBe(4);
  });

  test('a wait leaves shared options alone, and keeps a callback that is set meanwhile', () => {
    const { bag, tick } = stage();
    const [onComplete, replacement] = [vi.fn(), vi.fn()];
    const vars = { x: 1, duration: 1, onComplete };
    const [first, second] = [gsap.to({ x: 0 }, vars), gsap.to({ x: 0 }, vars)];
    const outcomes = [outcomeOf(bag, first), outcomeOf(bag, second)];
    void second.eventCallback('onComplete', replacement);
    advanceGsap(1000);
    tick(0);
    expect(outcomes).toEqual([[true], [true]]);
    expect([vars, first.vars, second.vars].map((each) => each.onComplete)).toEqual([
      onComplete,
      onComplete,
      replacement,
    ]);
    expect(onComplete.mock.contexts[0] === first).toBe(true);
  });

  test('a timeline that ends its owner runs none of its later steps', () => {
    const { bag, log, note } = stage();
    const timeline = gsap.timeline({ onComplete: note('complete') });
    void own(bag, timeline.call(() => bag.dispose(), [], 0.1).call(note('later'), [], 0.2));
    advanceGsap(1000);
    expect([log, bag.disposed, gsapTweenCount()]).toEqual([[], true, 0]);
  });

  test('a tween that was stopped in its last frame has its callback when it is restarted', async () => {
    const { bag, log, note } = stage();
    const timeline = gsap.timeline({ onComplete: note('complete') });
    void own(
      bag,
      timeline.call(() => bag.dispose(), [], 1),
    );
    advanceGsap(1000);
    await nextTask();
    expect(log).toEqual([]);
    void timeline.restart();
    advanceGsap(1000);
    expect(log).toEqual(['complete']);
  });

  test('a scaled tween does not move again when an earlier tween ends its owner', () => {
    const { bag } = stage();
    void gsap.to({ x: 0 }, { x: 1, duration: 0.1, onComplete: () => bag.dispose() });
    const { tween, x } = moving();
    bag.timeScale = 0.5;
    void own(bag, tween);
    advanceGsap(50);
    advanceGsap(50);
    advanceGsap(500);
    expect(x()).toBe(25);
  });

  describe('await', () => {
    function awaiting(tween: gsap.core.Tween, next = () => {}) {
      const results: unknown[] = [];
      void (async () => {
        results.push((await tween) === tween);
        next();
      })();
      return results;
    }

    test('it gives the tween of a living entity', async () => {
      const results = awaiting(own(new Entity(new EventBus()), moving().tween));
      await nextTask();
      advanceGsap(1000);
      await nextTask();
      expect(results).toEqual([true]);
    });

    test.each(['before', 'on the way', 'just after the end', 'after the next tick'])(
      'it never resumes if the owner ends %s',
      async (when) => {
        const { bag, tick } = stage();
        const steps = {
          before: () => {},
          'on the way': () => advanceGsap(500),
          'just after the end': () => advanceGsap(1000),
          'after the next tick': () => (advanceGsap(1000), tick(0)),
        };
        if (when === 'before') bag.dispose();
        const results = awaiting(own(bag, moving().tween));
        await nextTask();
        steps[when as keyof typeof steps]();
        bag.dispose();
        advanceGsap(1000);
        await nextTask();
        expect(results).toEqual([]);
      },
    );

    test('it never resumes for a completed tween on a disposed bag', async () => {
      const { bag } = stage();
      bag.dispose();
      const results = awaiting(own(bag, gsap.set({ x: 0 }, { x: 1 })));
      await nextTask();
      expect(results).toEqual([]);
    });

    test('the code after one tween may end the owner of another that finished with it', async () => {
      const { bag, bus } = stage();
      const first = awaiting(own(bus.bag(), moving().tween), () => bag.dispose());
      const second = awaiting(own(bag, moving().tween));
      await nextTask();
      advanceGsap(1000);
      await nextTask();
      expect([first, second]).toEqual([[true], []]);
    });

    test('it resumes for a stopped tween that the user has restarted', async () => {
      const { bag } = stage();
      const tween = own(bag, moving().tween);
      bag.dispose();
      const results = awaiting(tween.restart());
      await nextTask();
      advanceGsap(1000);
      await nextTask();
      expect(results).toEqual([true]);
    });

    test('then passes on a result or an error, and needs no callback', async () => {
      const tween = own(stage().bag, moving().tween);
      const settled = Promise.allSettled([
        tween.then(failWith('oops')),
        tween.then(() => 7),
        tween.then().then(() => 'done'),
      ]);
      advanceGsap(1000);
      expect(await settled).toEqual([
        { status: 'rejected', reason: 'oops' },
        { status: 'fulfilled', value: 7 },
        { status: 'fulfilled', value: 'done' },
      ]);
    });
  });
});

describe("three.js's tween.js", () => {
  function moving() {
    let now = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => now);
    const [group, target] = [new Group(), { x: 0 }];
    const tween = new Tween(target, group).to({ x: 1000 }, 1000).start();
    const advance = (ms: number) => (group.update((now += ms)), Math.round(target.x));
    return { group, tween, advance };
  }

  test('it pauses with its bag and at a scale of 0, follows other scales, and stops', () => {
    const { bag, log, note } = stage();
    const { group, tween, advance } = moving();
    own(bag, tween.onComplete(note('complete')).onStop(note('stop')));
    const steps = [
      () => bag.disable(),
      () => bag.enable(),
      () => (bag.timeScale = 0),
      () => (bag.timeScale = 0.5),
      () => bag.dispose(),
    ];
    expect(steps.map((step) => (step(), advance(300)))).toEqual([0, 300, 300, 450, 450]);
    expect([log, group.getAll()]).toEqual([['stop'], []]);
  });

  test('one that the user paused stays paused', () => {
    const { bag } = stage();
    const { tween, advance } = moving();
    own(bag, tween).pause();
    bag.disable();
    bag.enable();
    expect(advance(300)).toBe(0);
  });
});

describe('an object with stop()', () => {
  function stoppable(...methods: string[]) {
    const calls: string[] = [];
    const entries = ['stop', ...methods].map((name) => [
      name,
      (...args: unknown[]) => void calls.push([name, ...args].join(' ')),
    ]);
    const object: { stop(): void } = Object.assign(
      Object.create(null),
      Object.fromEntries(entries),
    );
    return { calls, object };
  }

  test.each([
    [[], ['stop']],
    [['pause'], ['stop']],
    [
      ['pause', 'resume'],
      ['pause', 'resume', 'stop'],
    ],
    [
      ['setTimeScale'],
      ['setTimeScale 2', 'setTimeScale 0', 'setTimeScale 2', 'stop', 'setTimeScale 1'],
    ],
    [
      ['pause', 'resume', 'setTimeScale'],
      ['setTimeScale 2', 'pause', 'resume', 'stop', 'setTimeScale 1'],
    ],
  ])('with %j, it gets %j', (methods, expected) => {
    const { bag, tick } = stage();
    const { calls, object } = stoppable(...methods);
    own(bag, Object.assign(object, { isDone: () => false }));
    bag.timeScale = 2;
    bag.disable();
    tick(1, 1);
    bag.enable();
    tick(1);
    bag.dispose();
    expect(calls).toEqual(expected);
  });

  test('isDone ends a wait on the next tick, and the object is then not stopped', () => {
    const { bag, tick } = stage();
    const { calls, object } = stoppable();
    let isDone = false;
    const outcomes = outcomeOf(bag, Object.assign(object, { isDone: () => isDone }));
    tick(1);
    expect(outcomes).toEqual([]);
    isDone = true;
    tick(1);
    bag.dispose();
    expect([outcomes, calls]).toEqual([[true], []]);
  });

  test('an error of isDone goes to onError once, and the object is stopped', () => {
    const onError = vi.fn();
    const { bus, tick } = stage({ onError });
    const { calls, object } = stoppable();
    const isDone = vi.fn(() => false);
    const outcomes = outcomeOf(bus.bag('owner'), Object.assign(object, { isDone }));
    isDone.mockImplementation(failWith('oops'));
    tick(1, 1);
    expect(onError.mock.calls).toMatchObject([['oops', { event: { deltaMs: 1 }, owner: 'owner' }]]);
    expect([outcomes, calls]).toEqual([[false], ['stop']]);
  });

  test('isDone may end the owner, on a tick or as the wait begins', () => {
    const { bag, bus, tick } = stage();
    let isDone = () => false;
    const outcomes = outcomeOf(bag, { stop() {}, isDone: () => isDone() });
    isDone = () => (bag.dispose(), true);
    tick(1);
    const other = bus.bag();
    outcomes.push(...outcomeOf(other, { stop() {}, isDone: () => (other.dispose(), true) }));
    expect([outcomes, bus.hasListeners(Tick)]).toEqual([[], false]);
  });

  test('an error of stop is thrown by dispose, after the others have stopped', () => {
    const { bag } = stage();
    const { calls, object } = stoppable();
    own(bag, { stop: failWith('oops') });
    own(bag, object);
    expect([thrownBy(() => bag.dispose()), calls]).toEqual(['oops', ['stop']]);
  });

  test('a tween in an inner race that never begins is stopped', () => {
    const stop = vi.fn();
    script(stage().bag, function* () {
      yield* race([all([]), race([waitFor({ stop, isDone: () => false })])]);
    });
    expect(stop).toHaveBeenCalledOnce();
  });

  test('an error of stop in a lost race goes to onError, and the script goes on', () => {
    const onError = vi.fn();
    const { bag, tick, log } = stage({ onError });
    script(bag, function* () {
      yield* race([waitFor({ stop: failWith('oops'), isDone: () => false }), sleep(1)]);
      log.push('next');
    });
    tick(1);
    expect([onError.mock.calls.map(([error]) => error), log]).toEqual([['oops'], ['next']]);
  });

  test('it is stopped before the finally block of its script, or if the script has ended', () => {
    const { bag } = stage();
    const { calls, object } = stoppable();
    const wait = () => waitFor({ ...object, isDone: () => false });
    script(bag, function* () {
      try {
        yield* wait();
      } finally {
        calls.push('finally');
      }
    });
    script(bag, function* () {
      bag.dispose();
      yield* all([wait(), wait()]);
    });
    expect(calls).toEqual(['stop', 'finally', 'stop', 'stop']);
  });

  test('without ticks, finished ones are still forgotten, and no script resumes', () => {
    const { bag, tick } = stage();
    let isDone = false;
    const outcomes = outcomeOf(bag, { stop() {}, isDone: () => isDone });
    isDone = true;
    const asked = new Set<number>();
    for (let i = 0; i < 1000; i++) own(bag, { stop() {}, isDone: () => Boolean(asked.add(i)) });
    expect(outcomes).toEqual([]);
    asked.clear();
    tick(1);
    expect([asked.size < 100, outcomes]).toEqual([true, [true]]);
  });

  test('tweens are watched again after bus.clear', () => {
    const { bag, bus, tick } = stage();
    own(bag, { stop() {}, isDone: () => false });
    bus.clear();
    let isDone = false;
    const outcomes = outcomeOf(bag, { stop() {}, isDone: () => isDone });
    isDone = true;
    tick(1);
    expect(outcomes).toEqual([true]);
  });
});

/** Node has no `Animation`. The real one is tested in tests/browser/libraries.test.ts. */
describe('a stand-in for Animation', () => {
  class StandIn extends EventTarget {
    playState = 'running';
    playbackRate = 1;
    currentTime = 0;
    commitStyles = vi.fn(failWith(new Error('not rendered')));
    pause = () => void (this.playState = 'paused');
    play = () => void (this.playState = 'running');
    cancel = () => void (this.playState = 'idle');
  }

  test('it is paused, scaled and canceled, even if its styles cannot be kept', () => {
    const { bag } = stage();
    const animation = own(bag, new StandIn());
    const steps = [
      () => (bag.timeScale = 2),
      () => bag.disable(),
      () => bag.enable(),
      () => bag.dispose(),
    ];
    expect(
      steps.map((step) => (step(), `${animation.playState} ${animation.playbackRate}`)),
    ).toEqual(['running 2', 'paused 2', 'running 2', 'idle 1']);
    expect(animation.commitStyles).toHaveBeenCalledOnce();
  });

  test('a wait ends on a finish event only if the animation has finished', () => {
    const animation = new StandIn();
    const outcomes = outcomeOf(stage().bag, animation);
    animation.dispatchEvent(new Event('finish'));
    expect(outcomes).toEqual([]);
    animation.playState = 'finished';
    animation.dispatchEvent(new Event('finish'));
    expect(outcomes).toEqual([true]);
  });
});

describe('bad input', () => {
  test.each([[undefined], [null], [7], ['tween'], [{}], [{ stop: 1 }], [{ kill() {} }], [[]]])(
    'own and waitFor refuse %j, and say what they accept',
    (value) => {
      const { bag, bus } = stage();
      for (const call of [() => own(bag, value as never), () => waitFor(value as never)]) {
        expect(call).toThrow(TypeError);
        expect(call).toThrow(/a Phaser or GSAP tween, an Animation, (or )?an object with stop/);
      }
      expect(bus.hasListeners(Tick)).toBe(false);
    },
  );

  test('own refuses a bus as its host, and leaves the tween alone', () => {
    const stop = vi.fn();
    expect(() => own(new EventBus() as never, { stop })).toThrow(/a bag or an Entity/);
    expect(stop).not.toHaveBeenCalled();
  });
});

test.each([0, 1, 2, 3, 4, 5])(
  'an await does not resume if async code nested %i deep destroys the owner in the same frame',
  async (depth) => {
    const bus = new EventBus();
    const [other, owner] = [bus.bag(), bus.bag()];
    const fade = (bag: typeof owner) => own(bag, gsap.to({ x: 0 }, { x: 1, duration: 0.1 }));
    const nested = async (levels: number): Promise<void> =>
      void (await (levels > 0 ? nested(levels - 1) : fade(other)));
    const resumed = vi.fn();
    void nested(depth).then(() => owner.dispose());
    void (async () => {
      await fade(owner);
      resumed();
    })();
    await nextTask();
    advanceGsap(200);
    await nextTask();
    expect([owner.disposed, resumed.mock.calls.length]).toEqual([true, 0]);
  },
);

test('a wait for a finished tween gives true at once, although its timeline still plays', () => {
  const tween = gsap.to({ x: 0 }, { x: 1, duration: 0.1 });
  gsap.timeline().add(tween).to({ y: 0 }, { y: 1, duration: 2 });
  advanceGsap(400);
  const { bag, log } = stage();
  script(bag, function* () {
    log.push(yield* waitFor(tween));
  });
  expect(log).toEqual([true]);
});

test('a wait for a new tween of no length does not finish before its place in a timeline', () => {
  const target = { x: 0 };
  const tween = gsap.timeline().set(target, { x: 1 }, 1).recent();
  const { bag, log } = stage();
  script(bag, function* () {
    yield* waitFor(tween as gsap.core.Tween);
    log.push(target.x);
  });
  expect(log).toEqual([]);
  advanceGsap(1100);
  expect(log).toEqual([1]);
});
