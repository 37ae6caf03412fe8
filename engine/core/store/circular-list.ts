/**
 * Rings of rows, linked both ways: forward in a column, and backward in the next. These functions
 * call nothing, as any call can overflow the stack and leave a ring in pieces.
 */
import { INTS_PER_CELL, NONE } from './layout.js';
import type { Row } from './types.js';

/** Puts a row last in the ring that begins at `head`, or alone in a new one. */
export function appendToList(ints: Int32Array, forward: number, row: Row, head: Row): void {
  const next = head === NONE ? row : head;
  const previous = head === NONE ? row : ints[head * INTS_PER_CELL + forward + 1]!;
  ints[row * INTS_PER_CELL + forward] = next;
  ints[row * INTS_PER_CELL + forward + 1] = previous;
  ints[previous * INTS_PER_CELL + forward] = row;
  ints[next * INTS_PER_CELL + forward + 1] = row;
}

/** Takes a row out of its ring. Returns the row that followed it, or `NONE` if it was alone. */
export function removeFromList(ints: Int32Array, forward: number, row: Row): Row {
  const next = ints[row * INTS_PER_CELL + forward]!;
  const previous = ints[row * INTS_PER_CELL + forward + 1]!;
  ints[previous * INTS_PER_CELL + forward] = next;
  ints[next * INTS_PER_CELL + forward + 1] = previous;
  ints[row * INTS_PER_CELL + forward] = NONE;
  return next === row ? NONE : next;
}
