/** Reading a trace as Chrome's Performance panel does. */
import { TraceModel } from '@paulirish/trace_engine';

interface Node {
  readonly entry: { readonly name: string };
  readonly children: readonly Node[];
}

/** A slice and all that is inside it, as `Frame(Input Tick(onTick))`. */
export const outline = ({ entry, children }: Node): string =>
  entry.name + (children.length > 0 ? `(${children.map(outline).join(' ')})` : '');

export async function parseTrace(traceEvents: readonly object[]) {
  // It is written for a page, and makes rectangles for layout shifts, which no test reads.
  globalThis.DOMRect ??= Object as never;
  const model = TraceModel.Model.createWithAllHandlers();
  await model.parse(traceEvents as never);
  return model.parsedTrace()!.data;
}
