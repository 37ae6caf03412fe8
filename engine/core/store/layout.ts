/**
 * The layout of the table of subscriptions. A subscription is not an object but a row: an index
 * into two arrays that the whole bus shares, one of integers and one of references. A row takes one
 * cell of each array, or two cells if it has a target. The constants below are column offsets.
 *
 *            first cell                                     second cell, if it has a target
 *    ints  │ BUCKET │ VERSION │ SLOT │ NEXT │ PREVIOUS │    0 │ SIBLING │ NEWER │ OLDER │ 0 │
 *    refs  │ HANDLER │ BAG │                                TARGET │ OWNER │
 *
 * This file has no imports, because the build inlines a constant only from such a file.
 */

/** The value for "no row". The first cell is never used. */
export const NONE = 0;
/** The `_row` of a `RowRef` whose row has been taken out of the table for now. See `ParkedRows`. */
export const PARKED = -1;

export const INTS_PER_CELL = 5;
/** The id of the row's priority bucket. It is 0 in every cell that does not begin a live row. */
export const BUCKET = 0;
/**
 * The store's version when the row last became active. It is 0 while the row is paused or ended.
 */
export const VERSION = 1;
/**
 * The index of the row's slot in its bucket. It is valid while the row is active and untargeted.
 */
export const SLOT = 2;
/**
 * The links of the circular list of a bag's rows, oldest first. `NEXT` also links the free rows.
 */
export const NEXT = 3;
export const PREVIOUS = 4;
/**
 * A target has one list of rows for each bucket. In the head of such a list, this column holds the
 * head of the target's next list.
 */
export const SIBLING = 6;
/** The links of the circular list of the rows that have the same target and bucket. */
export const NEWER = 7;
export const OLDER = 8;

export const REFS_PER_CELL = 2;
/** The handler, or a `RowRef` that holds the handler. */
export const HANDLER = 0;
export const BAG = 1;
export const TARGET = 2;
/** A copy of the bag's owner, so that a targeted emit does not need to read the bag. */
export const OWNER = 3;

/** A slot of a priority bucket is this many consecutive elements of its array. */
export const STRIDE = 4;
export const SLOT_HANDLER = 0;
export const SLOT_OWNER = 1;
export const SLOT_BAG = 2;
export const SLOT_ROW = 3;
