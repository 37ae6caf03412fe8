/**
 * Where each part of a subscription is kept. A subscription is no object, but a row: a number that
 * stands for one cell in two arrays that the whole bus shares, or for two cells if it has a target.
 *
 *           first cell                                 second cell, if it has a target
 *   ints  │ LANE │ STAMP │ SLOT │ NEXT │ PREVIOUS │    0 │ SIBLING │ NEWER │ OLDER │ 0 │
 *   refs  │ HANDLER │ HOLDER │                         TARGET │ OWNER │
 *
 * This file stands alone because the build inlines a constant only from a file with no imports.
 */

/** No row. The first cell is never used. */
export const NONE = 0;

export const INTS_PER_CELL = 5;
/** The id of its lane. It is 0 in every cell that does not begin a live row. */
export const BUCKET = 0;
/** The store's clock when it last became active; 0 while it is paused or ended. */
export const VERSION = 1;
/** Its place in its lane, while it is active and has no target. */
export const SLOT = 2;
/** The ring of its holder's rows, in the order that they were made. Also links the free rows. */
export const NEXT = 3;
export const PREVIOUS = 4;
/** In the head of a target's ring: the head of that target's next ring. */
export const SIBLING = 6;
/** The ring of the rows that share its target and lane. */
export const NEWER = 7;
export const OLDER = 8;

export const REFS_PER_CELL = 2;
/** Its handler, or a ticket that holds the handler. */
export const HANDLER = 0;
export const BAG = 1;
export const TARGET = 2;
/** The holder's, copied so that an emit to a target need not read the holder. */
export const OWNER = 3;

/** A slot of a priority bucket is this many consecutive elements of its array. */
export const STRIDE = 4;
export const SLOT_HANDLER = 0;
export const SLOT_OWNER = 1;
export const SLOT_BAG = 2;
export const SLOT_ROW = 3;
