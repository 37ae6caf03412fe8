import { Bench } from 'tinybench';
import type { Contestant } from '../contestants/contestant.js';
import { expectCalls, type Workload, type WorkloadName, workloads } from './workloads.js';

export interface Job {
  readonly workload: WorkloadName;
  readonly crowd: number;
  /** How long to measure, after a warm-up of up to half a second. */
  readonly timeMs: number;
}

/** Milliseconds per step. */
export interface Timing {
  readonly mean: number;
  readonly p99: number;
  readonly max: number;
  readonly steps: number;
}

/** Times one workload, in Node or in a page. Throws if any step makes the wrong number of calls. */
export function time(contestant: Contestant, job: Job): Timing {
  const workload: Workload = workloads[job.workload](contestant, job.crowd);
  const { step, callsPerStep } = workload;
  const bench = new Bench({
    time: job.timeMs,
    iterations: 3,
    warmupTime: Math.min(job.timeMs, 500),
    warmupIterations: 1,
    throws: true,
  });
  const { result } = bench
    .add(job.workload, () => expectCalls(callsPerStep, step), { async: false })
    .runSync()[0]!;
  if (result.state !== 'completed') throw new Error(`The benchmark ended as ${result.state}`);
  workload.audit?.();
  const { mean, p99, max, samplesCount } = result.latency;
  return { mean, p99, max, steps: samplesCount };
}
