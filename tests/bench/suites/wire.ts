import { build } from 'esbuild';
import { knellCall, markdown, type Plan, rounded } from './suite.js';

const WAYS = {
  each: 'One postMessage each',
  bridge: 'Knell, with classes restored',
  comlink: 'Comlink, one call each',
  comlinkBatch: 'Comlink, one call with an array',
};

const run = <Result>(plan: Plan, module: string, name: string, argument: unknown) =>
  plan.host.run<Result>(knellCall(module, name, argument));

export async function bridge(plan: Plan): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: ['tests/bench/jobs/bridge-worker.ts'],
    bundle: true,
    globalName: 'far',
    target: 'es2022',
    write: false,
    tsconfigRaw: {},
    logLevel: 'error',
  });
  const script = outputFiles[0]!.text;
  const times = await run<Record<string, [number, number]>>(plan, 'bridge', 'frameTimes', script);
  return markdown([
    ['1,000 events to a worker', 'ms until handled', 'Speed', 'ms spent sending'],
    ...Object.entries(WAYS).map(([way, title]) => {
      const [whole, sending] = times[way]!;
      return [title, rounded(whole), `${rounded(times.each![0] / whole)}×`, rounded(sending)];
    }),
  ]);
}

export async function recording(plan: Plan): Promise<string> {
  const [bare, recorded] = await run<[number, number]>(plan, 'recording', 'stepCosts', 2000);
  const bytes = await run<number>(plan, 'recording', 'tenMinutes', undefined);
  return markdown([
    ['Characters', 'Mean ms per step', 'Recording adds', 'kB for ten minutes'],
    ['2,000', rounded(bare), `${rounded((recorded / bare - 1) * 100)}%`, rounded(bytes / 1000)],
  ]);
}
