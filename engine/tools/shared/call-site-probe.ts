import type { Probe } from '../../core/internal/tools.js';

/** How every engine ends a frame of a script. V8's heading and native frames do not end so. */
const POSITION = /:\d+:\d+\)?$/;

/** The second frame of a stack: the caller of the public method that made it. */
function callerFrame(stack: string): string | undefined {
  let frames = 0;
  const frame = stack.split('\n').find((line) => POSITION.test(line) && ++frames === 2);
  return frame?.replace(/^\s*at /, '');
}

/** Knows which line is subscribing or retaining. */
export class CallSiteProbe implements Probe {
  _current: string | undefined;
  /** A replayed handler may subscribe while a table is still being attached. */
  readonly #outerSites: (string | undefined)[] = [];

  site(trace: Error): void {
    // Read at once: until then, a trace keeps alive each function and `this` in it.
    this._current = callerFrame(String(trace.stack));
  }

  enter(): void {
    this.#outerSites.push(this._current);
  }

  exit(): void {
    this._current = this.#outerSites.pop();
  }
}
