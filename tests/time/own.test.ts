import { gsap } from 'gsap';
import { defineTweens } from 'knell/extend';
import { own } from 'knell/time';
import { describe, expect, test, vi } from 'vitest';
import { allThrownBy, failWith, nextTask } from '../support/fixtures.js';
import { advanceGsap } from '../support/gsap-clock.js';
import { outcomeOf } from '../support/tween-contract.js';
import { stage } from './stage.js';

function moving(vars: gsap.TweenVars = {}) {
  const target = { x: 0 };
  return { target, tween: gsap.to(target, { x: 1000, duration: 1, ...vars }) };
}

describe('the arguments of own', () => {
  test.each([
    ['an unknown option', [{ onend: 'finish' }], 'an option (onEnd)'],
    ['an unknown onEnd', [{ onEnd: 'complete' }], "onEnd to be 'stop' or 'finish'"],
    ['the id of a playback', [1001], 'an options object'],
    ['a fourth argument', [{}, 1], 'no further argument'],
  ])('%s is a TypeError, and nothing is owned', (_, rest, message) => {
    const { bag } = stage();
    const stop = vi.fn();
    const call = () => own(bag, { stop }, ...(rest as []));
    expect(call).toThrow(TypeError);
    expect(call).toThrow(message);
    bag.dispose();
    expect(stop).not.toHaveBeenCalled();
  });

  test.each([[undefined], [{}], [{ onEnd: 'stop' as const }]])('%j means stop', (options) => {
    const { bag } = stage();
    const { target, tween } = moving();
    void own(bag, tween, options);
    bag.dispose();
    expect(target.x).toBe(0);
  });
});

describe("onEnd: 'finish'", () => {
  test('a disposed bag finishes the tween at once', () => {
    const { bag } = stage();
    const { target, tween } = moving();
    bag.dispose();
    void own(bag, tween, { onEnd: 'finish' });
    expect(target.x).toBe(1000);
  });

  test('an await of the tween goes on when its owner ends', async () => {
    const { bag } = stage();
    const resumed = vi.fn();
    void own(bag, moving().tween, { onEnd: 'finish' }).then(resumed);
    bag.dispose();
    await nextTask();
    expect(resumed).toHaveBeenCalledOnce();
  });

  test('it applies when another owner ends first', () => {
    const { bag, bus } = stage();
    const { target, tween } = moving();
    void own(bus.bag(), tween, { onEnd: 'finish' });
    void own(bag, tween);
    bag.dispose();
    expect(target.x).toBe(1000);
  });

  test('a tween that has become endless is stopped instead', () => {
    const { bag } = stage();
    const { target, tween } = moving();
    void own(bag, tween, { onEnd: 'finish' }).repeat(-1);
    advanceGsap(100);
    bag.dispose();
    advanceGsap(100);
    expect(target.x).toBeCloseTo(100);
  });

  test('an error of one onComplete does not keep the others from finishing', () => {
    const { bag } = stage();
    for (const error of ['first', 'second'])
      void own(bag, moving({ onComplete: failWith(error) }).tween, { onEnd: 'finish' });
    expect(allThrownBy(() => bag.dispose())).toEqual(['first', 'second']);
  });
});

test('things that throw do not keep the others from pausing, resuming, slowing or ending', () => {
  const { bag, log, note } = stage();
  const methods = ['pause', 'resume', 'setTimeScale', 'stop'] as const;
  const thing = (method: (name: string) => () => void) =>
    Object.fromEntries(methods.map((name) => [name, method(name)])) as { stop(): void };
  for (const method of [failWith, note, failWith]) own(bag, thing(method));
  expect(allThrownBy(() => bag.disable())).toEqual(['pause', 'pause']);
  expect(allThrownBy(() => bag.enable())).toEqual(['resume', 'resume']);
  expect(allThrownBy(() => (bag.timeScale = 2))).toEqual(['setTimeScale', 'setTimeScale']);
  expect(allThrownBy(() => bag.dispose())).toEqual(['stop', 'stop']);
  expect(log).toEqual([...methods, 'setTimeScale']);
});

test('an own speed that equals the scaled speed is missed, as the manual says', () => {
  const { bag } = stage();
  const tween = own(bag, moving().tween);
  bag.timeScale = 0.5;
  void tween.timeScale(0.5);
  bag.timeScale = 1;
  expect(tween.timeScale()).toBe(1);
});

test('a thing with many owners follows the slowest as their scales change', () => {
  const { bus } = stage();
  const setTimeScale = vi.fn();
  const music = { stop() {}, setTimeScale };
  const owners = [3, 2, 2, 4].map((timeScale) => Object.assign(bus.bag(), { timeScale }));
  for (const owner of owners) own(owner, music);
  for (const owner of owners) owner.timeScale = 5;
  expect(setTimeScale.mock.calls.flat()).toEqual([3, 2, 4, 5]);
});

test.each([{ paused: true }, { isPaused: true }, { isPaused: () => true }])(
  'a plain object that reports its own pause in %o is not resumed',
  (state) => {
    const { bag } = stage();
    const resume = vi.fn();
    own(bag, { stop() {}, pause() {}, resume, ...state });
    bag.disable();
    bag.enable();
    expect(resume).not.toHaveBeenCalled();
  },
);

test('a thing is stopped once if two of its owners end together', () => {
  const { bag } = stage();
  const stop = vi.fn();
  own(bag.child(), own(bag, { stop }));
  bag.dispose();
  expect(stop).toHaveBeenCalledOnce();
});

describe('defineTweens', () => {
  class Jingle {
    isPlaying = true;
    stop(): void {
      throw new Error('The built-in adapter was used.');
    }
  }
  defineTweens((value) =>
    value instanceof Jingle
      ? {
          name: 'Jingle',
          stop: () => void (value.isPlaying = false),
          isDone: () => !value.isPlaying,
        }
      : undefined,
  );

  test('its adapter comes before the built-in ones', () => {
    const { bag } = stage();
    const jingle = own(bag, new Jingle());
    bag.dispose();
    expect(jingle.isPlaying).toBe(false);
  });

  test('a wait gives true once an adapter with no hasCompleted is done', () => {
    const { bag, tick } = stage();
    const jingle = new Jingle();
    const outcomes = outcomeOf(bag, jingle);
    jingle.isPlaying = false;
    tick(0);
    expect(outcomes).toEqual([true]);
  });

  test('it refuses anything but a function', () => {
    expect(() => defineTweens({} as never)).toThrow(TypeError);
  });
});
