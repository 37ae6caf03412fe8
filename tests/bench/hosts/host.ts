import { build } from 'esbuild';
import { aliasesFor } from './earlier.js';

/** A call of one exported function of a module in `jobs/`, with a contestant as its first argument. */
export interface Call {
  readonly module: string;
  readonly name: string;
  /** A file in `contestants/`. With `@commit` after it, that gets the Knell of that commit. */
  readonly contestant: string;
  readonly argument?: unknown;
}

/** Somewhere to run a call alone: a fresh process or a fresh browser. */
export interface Host {
  readonly name: string;
  run<Result>(call: Call): Promise<Result>;
}

/** A script that makes the call and hands its outcome, as JSON, to the function `send`. */
export async function scriptFor(
  call: Call,
  platform: 'node' | 'browser',
  send: string,
): Promise<string> {
  const [contestant, commit] = call.contestant.split(/@(.*)/);
  const { outputFiles } = await build({
    stdin: {
      resolveDir: 'tests/bench',
      contents: `
        import contestant from './contestants/${contestant}.ts';
        import { ${call.name} as job } from './jobs/${call.module}.ts';
        Promise.resolve()
          .then(() => job(contestant, ${JSON.stringify(call.argument)}))
          .then((result) => ({ result }), (error) => ({ error: String(error.stack ?? error) }))
          .then((outcome) => (${send})(JSON.stringify(outcome)));`,
    },
    bundle: true,
    write: false,
    platform,
    format: 'esm',
    target: 'es2022',
    external: ['node:*', 'happy-dom'],
    // Without the project's path aliases, `knell` resolves to the built package.
    tsconfigRaw: {},
    alias: commit ? aliasesFor(commit) : {},
    logLevel: 'error',
  });
  return outputFiles[0]!.text;
}

export function resultOf<Result>(call: Call, json: string): Result {
  const outcome = JSON.parse(json) as { result: Result; error?: string };
  if (outcome.error) throw new Error(`${call.contestant} failed in ${call.name}: ${outcome.error}`);
  return outcome.result;
}
