import type { Entity } from '../entities/entity.js';
import type { Lane } from './lane.js';
import type { AnyHandler, SubscriptionRecord } from './record.js';

/** An inbox is searched from its start, so it takes only this many. */
const CAPACITY = 8;

/**
 * The part of an entity that holds records aimed at it, in place of their lanes' maps: in a crowd,
 * a map costs two or three cache misses a lookup, and changes with each entity that comes or goes.
 * The maps still take inner lanes, what is aimed at the owner of a weak bag, and what `_add`
 * refuses. The fields are private so that no proxy or copy of an entity can pass for it.
 */
export class Inbox {
  #first: SubscriptionRecord | undefined;
  /** Copied from the first record while it is an active, plain `onSelf`: one cache miss fewer. */
  #lane: Lane | undefined;
  #handler: AnyHandler | undefined;

  static #isEntity(target: unknown): target is Entity {
    return typeof target === 'object' && target !== null && #first in target;
  }

  /** @internal The record in a target's inbox that belongs to this lane. */
  static _find(target: unknown, lane: Lane): SubscriptionRecord | undefined {
    let record = Inbox.#isEntity(target) ? target.#first : undefined;
    while (record !== undefined && record._lane !== lane) record = record._sibling;
    return record;
  }

  /** @internal That record's handler, if the target is an entity that has a copy of it. */
  static _ownHandler(target: unknown, lane: Lane): AnyHandler | undefined {
    return Inbox.#isEntity(target) && target.#lane === lane ? target.#handler : undefined;
  }

  /** @internal Brings the copy up to date, after a record aimed at the target has changed. */
  static _refresh(target: unknown): void {
    if (!Inbox.#isEntity(target)) return;
    const first = target.#first;
    const plain =
      first !== undefined &&
      first._stamp !== 0 &&
      first._guard === undefined &&
      first._bag === target.subscriptions;
    target.#lane = plain ? first._lane : undefined;
    target.#handler = plain ? first._handler : undefined;
  }

  /** @internal Files a record with its target, and returns whether that could take it. */
  static _add(record: SubscriptionRecord): boolean {
    const target = record._target;
    // Another bus's records stay out, or the entity would keep that bus alive.
    if (!Inbox.#isEntity(target) || target.subscriptions?._store !== record._bag._store)
      return false;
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
      Inbox._refresh(target);
    } else {
      while (before._sibling !== record) before = before._sibling!;
      before._sibling = record._sibling;
    }
    record._sibling = undefined;
  }
}
