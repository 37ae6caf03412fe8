import fc from 'fast-check';
import { Entity, EventBus } from 'knell';
import { expect, test } from 'vitest';
import { run } from './interpreter.js';
import { ModelBus, ModelEntity } from './model.js';
import { type Program, programs } from './programs.js';

const numRuns = Number(process.env.MODEL_RUNS ?? 1000);
const seed = Number(process.env.MODEL_SEED ?? 1);

const line = (entry: unknown) => JSON.stringify(entry);

function expectAsModel(program: Program, makeBus: (options: object) => EventBus): void {
  const real = run(program, makeBus, (parent) => new Entity(parent));
  const model = run(
    program,
    (options) => new ModelBus(options as never) as never,
    (parent) => new ModelEntity(parent as never) as never,
  );
  expect(real.map(line).join('\n')).toBe(model.map(line).join('\n'));
}

test(`${numRuns} random programs do on the bus what they do on the model`, { timeout: 0 }, () => {
  const property = fc.property(programs, (program) =>
    expectAsModel(program, (options) => new EventBus(options)),
  );
  fc.assert(property, { numRuns, seed });
});
