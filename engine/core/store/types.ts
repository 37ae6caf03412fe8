/**
 * The interfaces through which the store sees the layers above it. Nothing that the store calls
 * through them may run user code.
 */

/**
 * The number of a subscription or a resource: its index in the table that `layout.ts` describes. It
 * may be reused after the row ends, and may change between emits.
 */
export type Row = number;

/** A handler as the store sees it. The public API has already checked its event and owner types. */
export type AnyHandler = (this: unknown, event: object) => unknown;

/** Why a row ended. A `parked` row has not ended for good: see `ParkedRows`. */
export type EndCause =
  | 'disposed'
  | 'off'
  | 'once'
  | 'signal'
  | 'bag cleared'
  | 'bag disposed'
  | 'bus cleared'
  | 'target dropped'
  | 'left'
  | 'parked';

/** A bag, as the store sees it. */
export interface StoredBag {
  /** The value of `this` in the bag's handlers. This field is `undefined` in a weak bag. */
  readonly _owner: unknown;
  /** The reasons for which the bag is paused, one bit for each. It is 0 while the bag listens. */
  readonly _reasons: number;
  // Only the store writes the remaining fields.
  _firstRow: Row;
  _size: number;
  _duplicateIndex: object | undefined;
}

/**
 * An object that refers to a row for as long as the row lives, even if the row's number changes.
 * Most rows have no `RowRef`.
 */
export interface RowRef {
  /** The store keeps this up to date, and sets it to `NONE` when the row ends. */
  _row: Row;
  readonly _handler: AnyHandler;
  /** Whether an emit can call the handler with no further check. */
  readonly _isPlain?: boolean;
  /** The reasons of its bag that do not pause this row. By default, its event class decides. */
  readonly _ignoredReasons: number | undefined;
  /** Only resources have these two methods. */
  _onPause?(): void;
  _onResume?(): void;
  _onEnded(cause: EndCause): void;
}

/** The part of a `RowRef` that the tools may read. */
export type RowPointer = Readonly<Pick<RowRef, '_row'>>;

/** The hooks through which the store reports its changes to the tools. */
export interface StoreProbe {
  /** A row has been added. */
  made?(row: Row): void;
  /** A row has been paused or resumed. */
  switched?(row: Row): void;
  /** A row is about to end. */
  ending?(row: Row, cause: EndCause): void;
  /** The rows have been compacted, keeping their order. `rows[old]` is a row's new number. */
  moved?(rows: Int32Array): void;
}
