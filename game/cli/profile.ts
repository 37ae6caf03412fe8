/** `npm run profile`: runs the arena with no browser, and reports what its events cost. */
import { writeFileSync } from 'node:fs';
import { EventBus } from 'knell';
import { Profiler } from 'knell/profiler';
import { startBattle, step } from '../simulation/battle.js';
import { PlantedLeak } from '../simulation/world/planted-leak.js';
import { World } from '../simulation/world/world.js';
import { fail, readFlags } from './flags.js';
import { report } from './report.js';

const flags = readFlags();
const bus = new EventBus();
const world = new World(bus, flags);
startBattle(world, flags);
if (flags.plantLeak) new PlantedLeak(world);

function showProgress(done: number, total: number): void {
  if (done < total && done % Math.ceil(total / (process.stderr.isTTY ? 100 : 4)) !== 0) return;
  const end = process.stderr.isTTY && done < total ? '\r' : '\n';
  process.stderr.write(`Step ${done} of ${total}${end}`);
}

const total = flags.warmup + flags.frames;
for (let done = 1; done <= flags.warmup; done++) {
  step(bus);
  showProgress(done, total);
}

const profiler = new Profiler(bus, { frames: flags.frames, captureSites: flags.sites });
for (let done = flags.warmup + 1; done <= total; done++) {
  profiler.beginFrame();
  step(bus);
  profiler.endFrame();
  showProgress(done, total);
}

const summary = profiler.summary();
const leaks = profiler.leaks();
const { seed, characters, budgetMs, trace } = flags;
console.log(
  flags.json
    ? JSON.stringify({ seed, characters, ...summary, leaks }, undefined, 2)
    : report(flags, summary, leaks),
);

if (trace) {
  const contents = profiler.toTrace();
  try {
    writeFileSync(trace, JSON.stringify(contents));
    console.error(`Wrote ${trace}. Open it in Perfetto or in Chrome's Performance panel.`);
  } catch (error) {
    fail(`could not write the trace: ${(error as Error).message}`);
  }
  const { spans, frames } = contents.omitted;
  if (spans > 0) {
    console.error(
      `It has the latest spans and the worst frame's, and leaves out ${spans} from ${frames} frames.`,
    );
  }
}

if (budgetMs !== undefined && summary.frameMs.p99 > budgetMs) {
  console.error(
    `The p99 of ${summary.frameMs.p99.toFixed(2)} ms is over the ${budgetMs} ms budget.`,
  );
  process.exitCode = 1;
}
