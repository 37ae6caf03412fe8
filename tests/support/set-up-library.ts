import { shell } from './shell.js';

/** Builds the library before the tests that run on the built package. */
export default function setUp(): void {
  shell('npm run build:lib');
}
