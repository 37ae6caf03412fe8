import type * as Knell from 'knell';
import type { Codec } from 'knell/codec';
import { build } from 'esbuild';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';

/** A module and all that it imports, as one CommonJS script with a copy of Knell of its own. */
export async function bundle(contents: string): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: 'tests/wire' },
    bundle: true,
    platform: 'node',
    write: false,
  });
  return outputFiles[0]!.text;
}

/** Runs a CommonJS script, and returns its exports. */
export function load(script: string): unknown {
  const module = { exports: {} };
  compileFunction(script, ['module', 'require'])(module, createRequire(import.meta.url));
  return module.exports;
}

export async function secondCopy() {
  const script = await bundle("export * from 'knell'; export * from 'knell/codec';");
  return load(script) as typeof Knell & { Codec: typeof Codec };
}
