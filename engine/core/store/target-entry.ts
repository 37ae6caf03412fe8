import { NONE } from './layout.js';
import type { AnyHandler, Row, StoredBag } from './types.js';

/** A constructor that returns its argument, so that a subclass puts its fields on that. */
class Passthrough {
  constructor(object: object) {
    return object;
  }
}

/**
 * Where a target's rows begin. At best these are private fields on the target itself, which no
 * proxy, copy, key listing or serializer sees. In a crowd that spares a map's two or three cache
 * misses a lookup, and its growing and shrinking.
 */
export class TargetEntry extends Passthrough {
  /** The index that has marked it. */
  #index = 0;
  #row = NONE;
  /** The shortcut: the lane and handler of that row, if an emit need do no more than call it. */
  #bucketId = 0;
  #handler: AnyHandler | undefined;
  #bag: StoredBag | undefined;

  /** Whether the target has a mark that this index is using. */
  static _isUsedBy(target: unknown, index: number): target is TargetEntry {
    return this._isEmbeddedIn(target) && target.#index === index && target.#row !== NONE;
  }

  static _isEmbeddedIn(target: unknown): target is TargetEntry {
    return typeof target === 'object' && target !== null && #row in target;
  }

  /** Returns whether it could: not if the target has no mark, or another bus is using that. */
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

/** Marks an object that has few fields as yet, and no mark. */
export function embedEntry(target: object): void {
  new TargetEntry(target);
}

/**
 * An object with more fields than this is never marked. V8 may turn it into a slow dictionary for
 * that, and does so to every Phaser sprite.
 */
const MAX_FIELDS = 8;
const prototypesWithManyFields = new WeakSet<object>();

/** Marks an owner that is about to hear itself, unless it is frozen or has many fields. */
export function tryToEmbedEntry(owner: unknown): void {
  if (typeof owner !== 'object' || TargetEntry._isEmbeddedIn(owner)) return;
  try {
    const prototype: object = Object.getPrototypeOf(owner);
    if (prototypesWithManyFields.has(prototype) || !Object.isExtensible(owner)) return;
    if (Object.keys(owner!).length <= MAX_FIELDS) embedEntry(owner!);
    else prototypesWithManyFields.add(prototype);
  } catch {
    // A revoked proxy refuses all of that.
  }
}
