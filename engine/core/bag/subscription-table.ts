import { assertEventClass } from '../checks/arguments.js';
import { brandAsNonReactive, throwProxyError, throwWrongObjectError } from '../checks/identity.js';
import { checkSubscription, SELF_RULES } from '../checks/options.js';
import { type DeliveryOptions, needsRecord } from '../delivery/subscription-record.js';
import type { AnyEventClass, EventOf, Handler, SelfOf, TargetOf } from '../events/types.js';
import type { SelfOptions, SubscribeOptions } from './types.js';

/** @internal One subscription that a table lists. */
export interface TableEntry {
  readonly _type: Function;
  readonly _handler: Function;
  readonly _options: DeliveryOptions | undefined;
  readonly _self: boolean;
}

/** @internal What a table lists. */
export interface TableContents {
  readonly _entries: readonly TableEntry[];
  /**
   * Whether no entry needs a `SubscriptionRecord`, and no two entries have the same class and
   * handler.
   */
  readonly _isPlain: boolean;
}

const EMPTY: TableContents = { _entries: [], _isPlain: true };

declare const ownerType: unique symbol;

/**
 * This is `unknown` if the owner can be the event's target. Otherwise it is a type whose field name
 * explains the compiler's error.
 */
type Targeting<E, Owner> = [Owner] extends [TargetOf<E>]
  ? unknown
  : 'target' extends keyof E
    ? { ownerCannotBeTheTarget: never }
    : SelfOf<E>;

/**
 * A list of subscriptions that is declared once and shared by all owners of one type. A table is
 * immutable, so a subclass can extend the table of its base class. A new table is empty.
 *
 * @example
 * const knightEvents = new SubscriptionTable<Knight>()
 *   .on(Tick, Knight.prototype.onTick)
 *   .onSelf(Damaged, Knight.prototype.onDamaged);
 * knight.subscriptions.attach(knightEvents);
 */
export class SubscriptionTable<in Owner = unknown> {
  /**
   * This field exists only for the compiler. It lets a table be attached for an `Owner`, or for a
   * subclass of `Owner`.
   */
  declare readonly [ownerType]: (owner: Owner) => void;
  #contents = EMPTY;

  static {
    brandAsNonReactive(this, 'SubscriptionTable');
  }

  /** @internal */
  static _contentsOf(table: SubscriptionTable<never>): TableContents {
    return #contents in table ? table.#contents : throwProxyError('SubscriptionTable');
  }

  /** @internal */
  static _of(contents: TableContents): SubscriptionTable {
    const table = new this();
    table.#contents = contents;
    return table;
  }

  /**
   * Adds a subscription to a copy of this table. The copy's owner type may be a subclass of this
   * table's owner type.
   *
   * @param type - The event class.
   * @param handler - It is called with `this` set to the owner of the bag that the table is
   * attached to.
   * @param options - Which events the handler receives, and in what order.
   * @returns The new table.
   * @throws `TypeError` if an argument or an option is wrong.
   */
  on<Type extends AnyEventClass, Subtype extends Owner = Owner>(
    type: Type,
    handler: Handler<EventOf<Type>, Subtype>,
    options?: SubscribeOptions<EventOf<Type>, NoInfer<Subtype>>,
  ): SubscriptionTable<Subtype> {
    return extend(this, type, handler, options, false);
  }

  /**
   * Like `on`, for the events whose target is the owner.
   *
   * @param type - An event class with a `target` field.
   * @param handler - It is called with `this` set to the owner.
   * @param options - The options of `on`, except for `target`.
   * @returns The new table.
   * @throws `TypeError` if an argument or an option is wrong.
   */
  onSelf<Type extends AnyEventClass, Subtype extends Owner = Owner>(
    type: Type & Targeting<EventOf<Type>, NoInfer<Subtype>>,
    handler: Handler<EventOf<Type>, Subtype>,
    options?: SelfOptions<EventOf<Type>, NoInfer<Subtype>>,
  ): SubscriptionTable<Subtype> {
    return extend(this, type, handler, options, true);
  }
}

/** @internal */
export function contentsOf(table: unknown): TableContents {
  if (!(table instanceof SubscriptionTable)) throwWrongObjectError('a SubscriptionTable', table);
  return SubscriptionTable._contentsOf(table);
}

function extend(
  table: SubscriptionTable<never>,
  type: unknown,
  handler: Function,
  options: DeliveryOptions | undefined,
  self: boolean,
): SubscriptionTable {
  const checked = assertEventClass(type);
  checkSubscription(handler, options, self ? SELF_RULES : undefined);
  const { _entries: entries, _isPlain: plain } = contentsOf(table);
  const entry = {
    _type: checked,
    _handler: handler,
    _options: options && { ...options },
    _self: self,
  };
  const hasDuplicate = entries.some((other) => other._type === type && other._handler === handler);
  return SubscriptionTable._of({
    _entries: [...entries, entry],
    _isPlain: plain && !hasDuplicate && !needsRecord(options),
  });
}
