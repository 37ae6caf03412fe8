/** Reads stack traces, and tells the user's frames from those of an engine, a library or Knell. */

/**
 * Matches the `:line:column` that ends a stack frame in every JavaScript engine. It does not match
 * V8's first line or a native frame.
 */
const POSITION = /:\d+:\d+\)?$/;

/** Matches an installed package, Node's own code, and a library that a script tag has loaded. */
const LIBRARY =
  /[/\\]node_modules[/\\]|^node:|\/(phaser|pixi|three|gsap|knell)(\.(min|esm|module|core))*\.m?js\b/;

/** Captures Knell's folder, from a position in the source of a file that creates traces. */
const KNELL_FOLDER = /^.*[/\\](?=tools[/\\]audit[/\\]|extend[/\\])/;

const withoutPrefix = (line: string): string => line.replace(/^\s*at /, '');

/** Returns the frames of a stack trace, innermost first. */
export const framesOf = (stack: string): string[] =>
  stack
    .split('\n')
    .filter((line) => POSITION.test(line))
    .map(withoutPrefix);

/**
 * Returns the second frame of a stack trace. The first is the public method that created the trace,
 * so the second is the user's code that called it.
 */
export function callerFrame(stack: string): string | undefined {
  let frames = 0;
  const frame = stack.split('\n').find((line) => POSITION.test(line) && ++frames === 2);
  return frame && withoutPrefix(frame);
}

/** Returns the `file:line:column` of a stack frame, without the function's name. */
export const positionOf = (frame: string): string =>
  frame.replace(/^[^/]*? \((.*)\)$|^[^/]*@/, '$1');

/** Whether a frame is in a library. `own` is a frame of Knell's, which shows where Knell is. */
export function isInLibrary(frame: string, own: string): boolean {
  const position = positionOf(frame);
  const knellFolder = KNELL_FOLDER.exec(positionOf(own))?.[0];
  return LIBRARY.test(position) || (!!knellFolder && position.startsWith(knellFolder));
}

/** Returns the first frame that is the user's. The first of all must be Knell's. */
export const firstUserFrame = (frames: readonly string[]): string | undefined =>
  frames.find((frame) => !isInLibrary(frame, frames[0]!));

/**
 * Returns the user's frame of a stack trace that passes through a library. A bundle has the game
 * and its libraries in one file, where only a source map can tell them apart. The result then has
 * every frame, one on each line, and `sourceOf` chooses among them.
 */
export function indirectCallerFrame(stack: string): string | undefined {
  const frames = framesOf(stack);
  const frame = firstUserFrame(frames);
  return frame && frame === frames[0] ? frames.join('\n') : frame;
}
