import { build } from 'esbuild';

/** Bundles the script of a test's page. */
export async function bundlePage(file: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [file],
    bundle: true,
    write: false,
    // Without the project's path aliases, `knell` resolves to the built package.
    tsconfigRaw: {},
    logLevel: 'error',
  });
  return outputFiles[0]!.text;
}
