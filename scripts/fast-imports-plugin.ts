import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

/** A named import of this project's own code, in JavaScript that Vite has compiled. */
const NAMED_IMPORT = /^import \{([^}]*)\} from ("(?:\.|knell)[^"]*");$/gm;

/** The names that the files in a folder declare with `export let`. */
function mutableExportsIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts'))
    .flatMap(
      (file) => readFileSync(join(folder, file), 'utf8').match(/(?<=^export let )\w+/gm) ?? [],
    );
}

/**
 * Makes the library and the game run faster under Vitest.
 *
 * Vitest turns each use of an imported name into a call of a getter, which V8 does not inline. This
 * plugin copies the imported names into constants, once for each module. The copies are correct
 * because the linter forbids import cycles, and because an import of an `export let` is left as it
 * is. Line numbers do not change.
 */
export function fastImportsPlugin(): Plugin {
  let folders: string[];
  let mutableNames: Set<string>;

  function copyToConstants(statement: string, names: string, path: string, at: number): string {
    if (names.split(/\W+/).some((name) => mutableNames.has(name))) return statement;
    const fields = names.replaceAll(' as ', ': ');
    return `import * as module$${at} from ${path}; const {${fields}} = module$${at};`;
  }

  return {
    name: 'fast-imports',
    configResolved({ root }) {
      folders = [`${root}/engine/`, `${root}/game/`];
      mutableNames = new Set(folders.flatMap(mutableExportsIn));
    },
    transform(code, id) {
      if (!folders.some((folder) => id.startsWith(folder))) return undefined;
      return { code: code.replace(NAMED_IMPORT, copyToConstants), map: null };
    },
  };
}
