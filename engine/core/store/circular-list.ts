/**
 * Circular, doubly linked lists of rows. The argument `forward` is the column of the forward links,
 * and the next column holds the backward links. These functions call no other function, because any
 * call can overflow the stack and leave a list half changed.
 */
import { INTS_PER_CELL, NONE } from './layout.js';
import type { Row } from './types.js';

/**
 * Appends a row to the list that begins at `head`. If `head` is `NONE`, the row starts a new list.
 */
export function appendToList(ints: Int32Array, forward: number, row: Row, head: Row): void {
  const next = head === NONE ? row : head;
  const previous = head === NONE ? row : ints[head * INTS_PER_CELL + forward + 1]!;
  ints[row * INTS_PER_CELL + forward] = next;
  ints[row * INTS_PER_CELL + forward + 1] = previous;
  ints[previous * INTS_PER_CELL + forward] = row;
  ints[next * INTS_PER_CELL + forward + 1] = row;
}

/**
 * Removes a row from its list. Returns the row that followed it, or `NONE` if it was the only one.
 */
export function removeFromList(ints: Int32Array, forward: number, row: Row): Row {
  const next = ints[row * INTS_PER_CELL + forward]!;
  const previous = ints[row * INTS_PER_CELL + forward + 1]!;
  ints[previous * INTS_PER_CELL + forward] = next;
  ints[next * INTS_PER_CELL + forward + 1] = previous;
  ints[row * INTS_PER_CELL + forward] = NONE;
  return next === row ? NONE : next;
}
