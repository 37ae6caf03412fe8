/** The script of the pages and the workers in wire.test.ts. */
import { Playback } from 'knell/recording';
import { echo, newSide, Spawn } from '../wire/sides.js';
import { newToy } from '../wire/toy.js';

const fixture = { ...newSide(), Spawn, Playback, newToy };
export type Fixture = typeof fixture;
Object.assign(globalThis, { fixture });

// A worker drops all that comes before "go", as one does that is still loading its WebAssembly.
if (typeof document === 'undefined') {
  addEventListener('message', ({ data, ports }) => data === 'go' && echo(ports[0] ?? self));
}
