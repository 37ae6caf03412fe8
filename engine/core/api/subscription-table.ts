import { assertEventClass } from '../checks/arguments.js';
import { brandAsNonReactive, throwProxyError, throwWrongObjectError } from '../checks/identity.js';
import { checkSubscription, SELF_RULES } from '../checks/options.js';
import { type DeliveryOptions, needsRecord } from '../delivery/subscription-record.js';
import type { AnyEventClass, EventOf, Handler, SelfOf, TargetOf } from '../events/types.js';
import type { SelfOptions, SubscribeOptions } from './types.js';

/** @internal One line of a table. */
export interface TableEntry {
  readonly _type: Function;
  readonly _handler: Function;
  readonly _options: DeliveryOptions | undefined;
  readonly _self: boolean;
}

/** @internal What a table lists. */
export interface TableContents {
  readonly _entries: readonly TableEntry[];
  /** Whether each line is a plain subscription, with a class and handler that no other line has. */
  readonly _isPlain: boolean;
}

const EMPTY: TableContents = { _entries: [], _isPlain: true };

declare const ownerType: unique symbol;

/** Nothing if the owner can be the event's target; else a type whose name explains the error. */
type Targeting<E, Owner> = [Owner] extends [TargetOf<E>]
  ? unknown
  : 'target' extends keyof E
    ? { ownerCannotBeTheTarget: never }
    : SelfOf<E>;

/**
 * What a kind of owner hears, declared once and shared by all of that kind. It is immutable, so a
 * subclass can extend its parent's.
 *
 * @example
 * const knightHears = new SubscriptionTable<Knight>()
 *   .on(Tick, Knight.prototype.onTick)
 *   .onSelf(Damaged, Knight.prototype.onDamaged);
 * knight.subscriptions.attach(knightHears);
 */
export class SubscriptionTable<in Owner = unknown> {
  /** For the compiler only: a table fits its kind of owner and that kind's subclasses. */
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

  /** Returns a new table that also hears this class. Its owner may be a subclass of this one's. */
  on<Type extends AnyEventClass, Subtype extends Owner = Owner>(
    type: Type,
    handler: Handler<EventOf<Type>, Subtype>,
    options?: SubscribeOptions<EventOf<Type>, NoInfer<Subtype>>,
  ): SubscriptionTable<Subtype> {
    return extend(this, type, handler, options, false);
  }

  /** Returns a new table that also hears the events of this class whose target is the owner. */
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
