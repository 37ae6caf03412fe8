/** Tells the user's lines from those of an engine, another library or Knell. */
import { sourceOf } from '../profiler/source-of.js';
import { callerFrame, framesOf, isInLibrary, positionOf } from '../shared/stack-frames.js';

/** Each reload of a module adds new lines, so the cache is emptied when it reaches this size. */
const MAX_CACHED = 2000;

/** Whether a frame is in a script of a web page, whose source map can be fetched. */
export const isInPage = (frame: string): boolean => /^https?:/.test(positionOf(frame));

/** Returns a trace with enough frames to pass through Knell's own to the user's. */
export function shortTrace(): Error {
  const limit: unknown = Reflect.get(Error, 'stackTraceLimit');
  Reflect.set(Error, 'stackTraceLimit', 9);
  const trace = new Error();
  Reflect.set(Error, 'stackTraceLimit', limit);
  return trace;
}

export class Sites {
  readonly #ownFrame = String(callerFrame(String(new Error().stack)));
  readonly #byStack = new Map<string | undefined, string | undefined>();

  /** In a bundle this is true of every frame, until `_userSource` has looked at the source map. */
  _isUsers(frame: string): boolean {
    return !isInLibrary(frame, this.#ownFrame);
  }

  _userFrames({ stack }: Error): string[] {
    return framesOf(String(stack)).filter((frame) => this._isUsers(frame));
  }

  /** Returns the frame that called a traced method, or `undefined` if it is not the user's. */
  _userFrame(trace: Error | undefined): string | undefined {
    const stack = trace?.stack;
    if (!this.#byStack.has(stack)) {
      if (this.#byStack.size >= MAX_CACHED) this.#byStack.clear();
      const frame = callerFrame(String(stack));
      this.#byStack.set(stack, frame && this._isUsers(frame) ? frame : undefined);
    }
    return this.#byStack.get(stack);
  }

  /**
   * Resolves to a frame's position in the source. A bundle has the game and its libraries in one
   * file, so only the source map can show that a frame is a library's. The result is then
   * `undefined`.
   */
  async _userSource(frame: string): Promise<string | undefined> {
    const [source, own] = await Promise.all([sourceOf(frame), sourceOf(this.#ownFrame)]);
    return isInLibrary(source, own) ? undefined : positionOf(source);
  }
}
