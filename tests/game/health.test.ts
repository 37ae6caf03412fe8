import { EventBus, eventName } from 'knell';
import { expect, test } from 'vitest';
import { Sheep } from '../../game/simulation/characters/sheep.js';
import { Hurt, Strike } from '../../game/simulation/events.js';
import { World } from '../../game/simulation/world/world.js';

/** A sheep has 20 health. */
function subject() {
  const bus = new EventBus();
  const sheep = new Sheep(new World(bus, { seed: 1, characters: 20 }), { x: 0, y: 0 });
  const log: string[] = [];
  bus.onAny((event) => log.push(eventName(event.constructor)), { priority: 9 });
  const damage = (amount: number) =>
    sheep.health.damage(new Strike({ target: sheep, source: sheep, cause: 'fire', amount }));
  return { bus, sheep, health: sheep.health, log, damage };
}

test('damage hurts, and death is an event of its own that comes once', () => {
  const { health, log, damage } = subject();
  damage(5);
  expect([health.current, log.splice(0)]).toEqual([15, ['HealthChanged', 'Hurt']]);
  damage(99);
  damage(1);
  health.heal(5);
  expect([health.current, log]).toEqual([0, ['HealthChanged', 'Hurt', 'Died']]);
});

test('healing stops at 120%', () => {
  const { health, log } = subject();
  health.heal(99);
  health.heal(1);
  expect([health.current, log]).toEqual([24, ['HealthChanged', 'Healed']]);
});

test.each([0, -1, NaN])('an amount of %d changes nothing, and says nothing', (amount) => {
  const { health, log, damage } = subject();
  damage(amount);
  health.heal(amount);
  expect([health.current, log]).toEqual([20, []]);
});

test('a handler that strikes again does not cause a second death', () => {
  const { bus, log, damage } = subject();
  bus.on(Hurt, () => damage(10));
  damage(10);
  expect(log.filter((name) => name === 'Died')).toHaveLength(1);
});
