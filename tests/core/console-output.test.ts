import { inspect } from 'node:util';
import { Entity, EventBus, Tick } from 'knell';
import { after } from 'knell/time';
import { describe, expect, test } from 'vitest';
import { Ping } from '../support/fixtures.js';

describe("Node's console.log", () => {
  const shown = (value: unknown) => inspect(value, { breakLength: Infinity, depth: null });

  test("shows a bag's owner, size and state", () => {
    const bag = new EventBus().bag({ name: 'orc' }).on(Tick, () => {});
    expect(shown(bag)).toBe(
      "SubscriptionBag { owner: { name: 'orc' }, size: 1, state: 'listening' }",
    );
    bag.disable();
    expect(shown(bag)).toContain("size: 1, state: 'paused'");
    bag.dispose();
    expect(shown(bag)).toContain("size: 0, state: 'disposed'");
  });

  test('shows an entity, although it and its bag refer to each other', () => {
    expect(shown(new Entity(new EventBus()))).toContain(
      'subscriptions: SubscriptionBag { owner: [Circular *1], size: 0',
    );
  });

  test('shows whether a subscription or a timer is active', () => {
    const bus = new EventBus();
    for (const handle of [bus.on(Ping, () => {}), after(bus.bag(), 1, () => {})]) {
      expect(shown(handle)).toBe('Subscription { active: true }');
    }
  });
});
