/** What the store knows of the layers above it. Nothing that it calls here may run a user's code. */

/** A subscription's number. It may be reused once that ends, and may change between emits. */
export type Row = number;

/** A handler as the store sees it, its event and owner types having been checked at the door. */
export type AnyHandler = (this: unknown, event: object) => unknown;

/** What ended a subscription. */
export type EndCause =
  | 'disposed'
  | 'off'
  | 'once'
  | 'signal'
  | 'bag cleared'
  | 'bag disposed'
  | 'bus cleared'
  | 'target dropped';

/** Whoever has subscriptions: to the layers above, a bag. */
export interface StoredBag {
  /** What `this` is in its handlers, unless it holds that weakly. */
  readonly _owner: unknown;
  readonly _listening: boolean;
  // The rest are the store's to write.
  _firstRow: Row;
  _size: number;
  _duplicateIndex: object | undefined;
}

/** Stands for a row outside the store, for as long as that lives. Most rows need none. */
export interface RowRef {
  /** Kept up to date by the store, and `NONE` once it has ended. */
  _row: Row;
  readonly _handler: AnyHandler;
  /** Whether an emit has nothing to do but call the handler. */
  readonly _isPlain?: boolean;
  /** Its holder has begun or ceased to listen. Only a row with no event class is told. */
  _onListeningChanged?(): void;
  _onEnded(cause: EndCause): void;
}

/** The part of a `RowRef` that the tools may read. */
export type RowPointer = Readonly<Pick<RowRef, '_row'>>;

/** What the store tells the tools. */
export interface StoreProbe {
  /** A subscription has been made. */
  made?(row: Row): void;
  /** A subscription has been paused or resumed. */
  switched?(row: Row): void;
  /** A subscription is about to end. */
  ending?(row: Row, cause: EndCause): void;
  /** The rows have been packed, in their old order. Each one's new number is at its old one. */
  moved?(rows: Int32Array): void;
}
