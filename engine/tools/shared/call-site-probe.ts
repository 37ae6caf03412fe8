import type { Probe } from '../../core/internal/tools.js';

/**
 * Matches the `:line:column` that ends a stack frame in every JavaScript engine. It does not match
 * V8's first line or a native frame.
 */
const POSITION = /:\d+:\d+\)?$/;

/**
 * Returns the second frame of a stack trace. The first is the public method that created the trace,
 * so the second is the user's code that called it.
 */
function callerFrame(stack: string): string | undefined {
  let frames = 0;
  const frame = stack.split('\n').find((line) => POSITION.test(line) && ++frames === 2);
  return frame?.replace(/^\s*at /, '');
}

/** Tracks the call site: the line of user code that is subscribing or retaining an event. */
export class CallSiteProbe implements Probe {
  /** The call site of the latest such call, as one line of a stack trace. */
  _current: string | undefined;
  /**
   * The call site from before each emit in progress, which is restored when the emit ends. Without
   * this, a replayed handler that subscribes would change the site for the remaining entries of a
   * subscription table.
   */
  readonly #outerSites: (string | undefined)[] = [];

  site(trace: Error): void {
    // Read `stack` now. Until it is read, the error keeps every function and `this` in it alive.
    this._current = callerFrame(String(trace.stack));
  }

  enter(): void {
    this.#outerSites.push(this._current);
  }

  exit(): void {
    this._current = this.#outerSites.pop();
  }
}
