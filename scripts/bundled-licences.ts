import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

function readLicence(folder: string): string {
  const read = (file: string): string => readFileSync(join(folder, file), 'utf8');
  const { name, version } = JSON.parse(read('package.json')) as Record<string, string>;
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} has no licence file, and so cannot be bundled.`);
  return `${name} ${version}\n\n${read(licence).trim()}\n`;
}

/**
 * Returns one text with the licence of every package in a bundle.
 *
 * @param inputs The paths of the bundle's input files.
 * @throws If one of the packages has no licence file.
 */
export function collectLicences(inputs: readonly string[]): string {
  const folders = inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  return [...new Set(folders)]
    .sort()
    .map(readLicence)
    .join(`\n${'-'.repeat(80)}\n\n`);
}
