import fc from 'fast-check';
import { Entity, EventBus } from 'knell';
import { Profiler } from 'knell/profiler';
import { expect, test } from 'vitest';
import { run } from '../model/interpreter.js';
import { programs } from '../model/programs.js';
import { Ping } from '../support/fixtures.js';
import { bytesKeptBy, FLAT_BYTES } from '../support/memory.js';

test('on random programs it changes no delivery, and counts each handler call', () => {
  const spawn = (parent: ConstructorParameters<typeof Entity>[0]) => new Entity(parent);
  const property = fc.property(programs, (program) => {
    let profiler!: Profiler;
    const profiled = (options: object) => {
      const bus = new EventBus(options);
      profiler = new Profiler(bus);
      return bus;
    };
    // Filters and cleanups write to the log as handlers do, and are not deliveries.
    const steps = [program.main, ...program.scripts].flat();
    for (const step of steps) Object.assign(step, { filtered: false });
    const log = run(program, profiled, spawn);
    expect(JSON.stringify(log)).toBe(JSON.stringify(run(program, (o) => new EventBus(o), spawn)));
    const calls = log
      .slice(0, -2)
      .map((entry) => [entry].flat())
      .filter(([first, , type]) => typeof first === 'number' && type !== 'Object');
    expect(profiler.endFrame().deliveries).toBe(calls.length);
  });
  fc.assert(property, { numRuns: 150, seed: 1 });
});

test('its memory stays flat however long it runs', async () => {
  const bus = new EventBus();
  const profiler = new Profiler(bus);
  const runFrames = (frames: number) => {
    for (let frame = 0; frame < frames; frame++) {
      for (let i = 0; i < 5; i++) bus.once(Ping, () => {});
      bus.emit(new Ping());
      profiler.endFrame();
    }
  };
  // Run long enough to fill every buffer that has a size limit.
  runFrames(30_000);
  expect(await bytesKeptBy(() => runFrames(100_000))).toBeLessThan(FLAT_BYTES);
  expect(profiler.frames).toHaveLength(600);
});
