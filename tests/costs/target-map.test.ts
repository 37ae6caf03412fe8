import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { TargetMap } from '../../engine/core/store/target-map.js';

const TARGETS = [undefined, NaN, '', {}, ...Array.from({ length: 40 }, (_, id) => id)];

test('a TargetMap holds what a Map would', () => {
  const toggles = fc.array(fc.constantFrom(...TARGETS), { maxLength: 200, size: 'max' });
  const property = fc.property(toggles, (targets) => {
    const real = new TargetMap<object>();
    const model = new Map<unknown, object>();
    targets.forEach((target, step) => {
      if (model.delete(target)) real._delete(target);
      else real._add(target, model.set(target, { step }).get(target)!);
    });
    expect(TARGETS.map((each) => real._get(each))).toEqual(TARGETS.map((each) => model.get(each)));
    expect([real._size, new Set(real._values())]).toEqual([model.size, new Set(model.values())]);
  });
  fc.assert(property, { numRuns: 50, seed: 1 });
});

test('deleting a target that is not there changes nothing', () => {
  const map = new TargetMap<number>();
  map._add('hero', 1);
  map._delete('orc');
  expect([map._size, map._values()]).toEqual([1, [1]]);
});

test('a target that comes and goes never enters the Map, where it would leave dead entries', () => {
  const map = new TargetMap<object>();
  const set = vi.spyOn(Map.prototype, 'set');
  for (let i = 0; i < 100; i++) {
    map._add('hero', {});
    map._delete('hero');
  }
  const calls = set.mock.calls.length;
  set.mockRestore();
  expect(calls).toBe(0);
});
