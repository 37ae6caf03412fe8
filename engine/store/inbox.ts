import type { Entity } from '../entities/entity.js';
import type { Lane } from './lane.js';
import type { SubscriptionRecord } from './record.js';

/** An inbox is searched from its start, so it takes only this many. */
const CAPACITY = 8;

/**
 * A target that carries the subscriptions aimed at it, as entities do. Finding one then reads the
 * target and the record, where a map of thousands adds two or three cache misses, and entities that
 * come and go change no map. The fields are private so that no proxy or copy can pass for it.
 */
export class Inbox {
  #first: SubscriptionRecord | undefined;

  /** @internal The record in a target's inbox that belongs to this lane. */
  static _find(target: unknown, lane: Lane): SubscriptionRecord | undefined {
    if (typeof target !== 'object' || target === null || !(#first in target)) return undefined;
    let record = target.#first;
    while (record !== undefined && record._lane !== lane) record = record._sibling;
    return record;
  }

  /** @internal Files a record with its target, and returns whether that could take it. */
  static _add(record: SubscriptionRecord): boolean {
    const target = record._target as Entity;
    if (typeof target !== 'object' || !(#first in target)) return false;
    // Another bus's records stay out, or the entity would keep that bus alive.
    if (target.subscriptions._store !== record._bag._store) return false;
    let last = target.#first;
    for (let count = 1; last?._sibling; last = last._sibling) {
      if (++count === CAPACITY) return false;
    }
    if (last) last._sibling = record;
    else target.#first = record;
    return true;
  }

  /** @internal The record must be in its target's inbox. */
  static _remove(record: SubscriptionRecord): void {
    const target = record._target as Inbox;
    let before = target.#first!;
    if (before === record) {
      target.#first = record._sibling;
    } else {
      while (before._sibling !== record) before = before._sibling!;
      before._sibling = record._sibling;
    }
    record._sibling = undefined;
  }
}
