/**
 * `npm run profile` runs the arena without a browser, and reports how much time its events take.
 */
import { writeFileSync } from 'node:fs';
import { Profiler } from 'knell/profiler';
import { PlantedLeak } from '../simulation/world/planted-leak.js';
import { exitWithError, readFlags } from './flags.js';
import { formatReport } from './report.js';
import { createNewRun, createRecordedRun } from './run.js';

const flags = readFlags();
const run =
  flags.recording === undefined ? createNewRun(flags) : createRecordedRun(flags.recording, flags);
const { world, settings, playback } = run;
if (flags.plantLeak) new PlantedLeak(world);

/** Prints the progress: every 1% on one line in a terminal, and otherwise four times in all. */
function showProgress(done: number, total: number): void {
  if (done < total && done % Math.ceil(total / (process.stderr.isTTY ? 100 : 4)) !== 0) return;
  const end = process.stderr.isTTY && done < total ? '\r' : '\n';
  process.stderr.write(`Step ${done} of ${total}${end}`);
}

let stepsDone = 0;
/** Runs some steps. If a profiler is given, it measures each step as one frame. */
function runSteps(steps: number, profiler?: Profiler): void {
  for (let left = steps; left > 0; left--) {
    profiler?.beginFrame();
    run.step();
    profiler?.endFrame();
    showProgress(++stepsDone, run.steps);
  }
}

// Warm up with a profiler attached. Attaching one changes which code runs, so otherwise the first
// measured steps would include the time to compile that code, and would decide the p99.
const warmupProfiler = new Profiler(world.bus);
runSteps(run.warmup, warmupProfiler);
warmupProfiler.dispose();

const profiler = new Profiler(world.bus, { frames: run.frames, captureSites: flags.sites });
runSteps(run.frames, profiler);
const summary = profiler.summary();
const leaks = profiler.leaks();
const { budgetMs, trace } = flags;
const traceData = trace ? profiler.toTrace() : undefined;
profiler.dispose();
// Play the rest of a recording without measuring it, so that all of it is checked.
runSteps(run.steps - stepsDone);
// One more step emits any input that was recorded after the last tick.
playback?.step(world.bus);

const recording = playback && { ticks: playback.ticks, divergence: playback.divergence ?? null };
console.log(
  flags.json
    ? JSON.stringify({ ...settings, ...summary, leaks, recording }, undefined, 2)
    : formatReport(settings, summary, leaks),
);

if (recording?.divergence) {
  console.error(`It diverges from the recording at tick ${recording.divergence} of ${run.steps}.`);
  process.exitCode = 1;
} else if (recording) {
  console.error(`It matches the recording: no difference in ${run.steps} ticks.`);
}

if (trace && traceData) {
  try {
    writeFileSync(trace, JSON.stringify(traceData));
    console.error(`Wrote ${trace}. Open it in Perfetto or in Chrome's Performance panel.`);
  } catch (error) {
    exitWithError(`could not write the trace: ${(error as Error).message}`);
  }
  const { spans, frames } = traceData.omitted;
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
