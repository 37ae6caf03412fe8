import { EventBus } from 'knell';
import { bagFor } from 'knell/three';
import { PlaneGeometry, REVISION } from 'three';
import { Reflector } from 'three/addons/objects/Reflector.js';
import { expect, test } from 'vitest';

test("a Reflector's dispose ends its bag from r188 on, as the manual says", () => {
  const mirror = new Reflector(new PlaneGeometry());
  const bag = bagFor(mirror, new EventBus());
  mirror.dispose();
  expect(bag.disposed).toBe(Number(REVISION) >= 188);
});

test("the manual's dispose event ends the bag of a Reflector", () => {
  const mirror = new Reflector(new PlaneGeometry());
  const bag = bagFor(mirror, new EventBus());
  mirror.dispatchEvent({ type: 'dispose' });
  expect(bag.disposed).toBe(true);
});
