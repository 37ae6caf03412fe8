/** Emits were nested deeper than the bus's `maxDepth`. The message names the classes that repeat. */
export class DispatchDepthError extends Error {
  override name = 'DispatchDepthError';
}
