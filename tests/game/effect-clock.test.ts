import { readFileSync } from 'node:fs';
import { EventBus } from 'knell';
import { advance, assertNoLeaks } from 'knell/testing';
import { after } from 'knell/time';
import { expect, test } from 'vitest';
import { RULES_VERSION, SavedBattle } from '../../game/recordings/saved-battle.js';
import {
  type CharacterKind,
  Died,
  HeroDied,
  type ReadonlyCharacter,
  Strike,
} from '../../game/simulation/events.js';
import { EffectClock, SLOW_MOTION } from '../../game/view/effect-clock.js';

const { timeScale, durationMs } = SLOW_MOTION;

function setUp(bus = new EventBus()) {
  const view = bus.bag();
  const clock = new EffectClock(view);
  function kill(kind: CharacterKind) {
    const target = { kind } as ReadonlyCharacter;
    const strike = new Strike({ target, source: target, cause: 'fire', amount: 1 });
    bus.emit(new (kind === 'hero' ? HeroDied : Died)({ target, strike }));
  }
  /** Runs the battle for `ms`, and returns the speed of the effects during that time. */
  function speedOver(ms: number) {
    const before = clock.timeMs;
    advance(bus, ms);
    return Number(((clock.timeMs - before) / ms).toFixed(6));
  }
  return { view, kill, speedOver };
}

test.each(['warlord', 'hero'] as const)('the death of a %s slows the effects briefly', (kind) => {
  const { kill, speedOver } = setUp();
  expect(speedOver(100)).toBe(1);
  kill(kind);
  expect([speedOver(durationMs), speedOver(100)]).toEqual([timeScale, 1]);
});

test('the death of a soldier does not slow the effects', () => {
  const { kill, speedOver } = setUp();
  kill('paladin');
  expect(speedOver(100)).toBe(1);
});

test('a second death restarts the slow motion, and does not make it slower', () => {
  const { kill, speedOver } = setUp();
  kill('warlord');
  speedOver(durationMs - 100);
  kill('warlord');
  kill('hero');
  expect([speedOver(durationMs), speedOver(100)]).toEqual([timeScale, 1]);
});

test('a timer outside the clock keeps its speed', () => {
  const { view, kill, speedOver } = setUp();
  const banner = after(view, 2000, () => {});
  kill('warlord');
  speedOver(500);
  expect(banner.remainingMs).toBe(1500);
});

test('a restart during slow motion leaves nothing behind, and the next view has full speed', () => {
  const bus = new EventBus();
  assertNoLeaks(bus, () => {
    const { view, kill, speedOver } = setUp(bus);
    kill('hero');
    expect(speedOver(100)).toBe(timeScale);
    view.dispose();
  });
  expect(setUp(bus).speedOver(100)).toBe(1);
});

test('the saved battle has slow motion, and still matches its checksums', () => {
  const saved = new SavedBattle(readFileSync(`tests/game/saved/version-${RULES_VERSION}.jsonl`));
  const { world, playback } = saved.startHeadless();
  const clock = new EffectClock(world.bus.bag());
  while (playback.step(world.bus));
  expect(playback.divergence).toBeUndefined();
  expect(world.timeMs - clock.timeMs).toBeGreaterThan(durationMs);
});
