import { NONE } from './layout.js';
import type { AnyHandler, Row, StoredBag } from './types.js';

/**
 * A constructor that returns its argument, so that a subclass adds the subclass's private fields to
 * that argument.
 */
class Passthrough {
  constructor(object: object) {
    return object;
  }
}

/**
 * The index's entry for one target, which leads to the target's rows. Where possible, the entry is
 * embedded in the target itself as private fields, which no proxy, copy, key listing or serializer
 * sees. With many targets, embedding saves the two or three cache misses of a map lookup, and the
 * cost of growing and shrinking the map.
 */
export class TargetEntry extends Passthrough {
  /** The id of the `TargetIndex` that uses this entry. A target may be on several buses. */
  #index = 0;
  /** The target's first row, or `NONE` if the entry is not in use. */
  #row = NONE;
  /**
   * A cache of that row's bucket, handler and bag. It is set only if an emit can call the handler
   * with no further check. See `updateCachedSelfHandler`.
   */
  #bucketId = 0;
  #handler: AnyHandler | undefined;
  #bag: StoredBag | undefined;

  /** Whether the target has an embedded entry that this index is using. */
  static _isUsedBy(target: unknown, index: number): target is TargetEntry {
    return this._isEmbeddedIn(target) && target.#index === index && target.#row !== NONE;
  }

  static _isEmbeddedIn(target: unknown): target is TargetEntry {
    return typeof target === 'object' && target !== null && #row in target;
  }

  /**
   * Reserves the target's embedded entry for an index. Returns `false` if the target has no
   * embedded entry, or if another bus is using the entry.
   */
  static _claim(target: unknown, index: number): target is TargetEntry {
    if (!this._isEmbeddedIn(target) || target.#row !== NONE) return false;
    target.#index = index;
    return true;
  }

  static _row(entry: TargetEntry): Row {
    return entry.#row;
  }

  static _cachedSelfHandler(entry: TargetEntry, bucket: number): AnyHandler | undefined {
    return entry.#bucketId === bucket ? entry.#handler : undefined;
  }

  static _cachedBag(entry: TargetEntry): StoredBag {
    return entry.#bag!;
  }

  static _write(
    entry: TargetEntry,
    row: Row,
    bucket: number,
    handler?: AnyHandler,
    bag?: StoredBag,
  ): void {
    entry.#row = row;
    entry.#bucketId = bucket;
    entry.#handler = handler;
    entry.#bag = bag;
  }
}

/** Embeds an entry in an object that has few fields and no entry yet. */
export function embedEntry(target: object): void {
  new TargetEntry(target);
}

/**
 * No entry is embedded in an object with more fields than this. V8 might turn such an object into a
 * slow dictionary, as happens with every Phaser sprite.
 */
const MAX_FIELDS = 8;
const prototypesWithManyFields = new WeakSet<object>();

/**
 * Embeds an entry in an owner that is about to become the target of its own subscription, unless
 * the owner is not extensible or has many fields.
 */
export function tryToEmbedEntry(owner: unknown): void {
  if (typeof owner !== 'object' || TargetEntry._isEmbeddedIn(owner)) return;
  try {
    const prototype: object = Object.getPrototypeOf(owner);
    if (prototypesWithManyFields.has(prototype) || !Object.isExtensible(owner)) return;
    if (Object.keys(owner!).length <= MAX_FIELDS) embedEntry(owner!);
    else prototypesWithManyFields.add(prototype);
  } catch {
    // A revoked proxy throws at each of those calls. The entry for such an owner goes in the map.
  }
}
