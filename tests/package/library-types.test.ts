import { expect, test } from 'vitest';
import { shell, tool } from '../support/shell.js';

/** Without the project's path aliases, `knell` resolves to the built package. */
const OPTIONS =
  '--noEmit --strict --skipLibCheck --target es2022 --module esnext --moduleResolution bundler --types node';

test.each([
  ['typescript', '--ignoreConfig'],
  ['typescript-5.4', ''],
])(
  'the types of listen, own, wait and waitFor fit the real libraries with %s',
  (compiler, flag) => {
    const tsc = tool(`${compiler}/bin/tsc`);
    expect(
      shell(
        `${tsc} ${OPTIONS} ${flag} tests/types/libraries.ts tests/types/owning.ts tests/types/sources.ts`,
        '.',
      ),
    ).toBe('');
  },
);
