/** The script of the pages, the workers and the AudioWorklet in wire.test.ts. */
import { Playback } from 'knell/recording';
import { echo, newSide, Note, Spawn } from '../wire/sides.js';
import { newToy } from '../wire/toy.js';

declare const registerProcessor: ((name: string, processor: unknown) => void) | undefined;
declare const AudioWorkletProcessor: new () => { readonly port: MessagePort };

const fixture = { ...newSide(), Spawn, Playback, newToy };
export type Fixture = typeof fixture;
Object.assign(globalThis, { fixture });

if (typeof registerProcessor === 'function') {
  registerProcessor(
    'echo',
    class extends AudioWorkletProcessor {
      #side = echo(this.port);

      constructor() {
        super();
        this.#side.bus.on(Note, ({ body }) => {
          if (body === 'reopen') {
            this.#side.bridge.dispose();
            this.#side.open(this.port);
          }
          if (body === 'fail') this.#side.say(new Date());
          if (body === 'errors') this.#side.say(this.#side.errors);
        });
      }

      process() {
        return true;
      }
    },
  );
} else if (typeof document === 'undefined') {
  // The worker ignores everything before "go", like one that is still loading its WebAssembly.
  addEventListener('message', ({ data, ports }) => data === 'go' && echo(ports[0] ?? self));
}
