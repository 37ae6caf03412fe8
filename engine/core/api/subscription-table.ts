import { demandClass } from '../checks/arguments.js';
import { keepRaw, refuseLookalike, refuseProxy } from '../checks/identity.js';
import { checkSubscription, SELF_RULES, SUBSCRIBE_RULES } from '../checks/options.js';
import { needsGuard, type Terms } from '../delivery/guard.js';
import type { AnyEventClass, EventOf, Handler, SelfOf, TargetOf } from '../events/types.js';
import type { SelfOptions, SubscribeOptions } from './types.js';

/** @internal One line of a table. */
export interface Line {
  readonly _type: Function;
  readonly _handler: Function;
  readonly _terms: Terms | undefined;
  readonly _self: boolean;
}

/** @internal What a table lists. */
export interface Listing {
  readonly _lines: readonly Line[];
  /** Whether each line is a plain subscription, with a class and handler that no other line has. */
  readonly _plain: boolean;
}

const EMPTY: Listing = { _lines: [], _plain: true };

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
  #listing = EMPTY;

  static {
    keepRaw(this, 'SubscriptionTable');
  }

  /** @internal */
  static _listingOf(table: SubscriptionTable<never>): Listing {
    return #listing in table ? table.#listing : refuseProxy('SubscriptionTable');
  }

  /** @internal */
  static _of(listing: Listing): SubscriptionTable {
    const table = new this();
    table.#listing = listing;
    return table;
  }

  /** Returns a new table that also hears this class. Its owner may be a subclass of this one's. */
  on<Type extends AnyEventClass, Kind extends Owner = Owner>(
    type: Type,
    handler: Handler<EventOf<Type>, Kind>,
    options?: SubscribeOptions<EventOf<Type>, NoInfer<Kind>>,
  ): SubscriptionTable<Kind> {
    return extend(this, type, handler, options, false);
  }

  /** Returns a new table that also hears the events of this class whose target is the owner. */
  onSelf<Type extends AnyEventClass, Kind extends Owner = Owner>(
    type: Type & Targeting<EventOf<Type>, NoInfer<Kind>>,
    handler: Handler<EventOf<Type>, Kind>,
    options?: SelfOptions<EventOf<Type>, NoInfer<Kind>>,
  ): SubscriptionTable<Kind> {
    return extend(this, type, handler, options, true);
  }
}

/** @internal */
export function listingOf(table: unknown): Listing {
  if (!(table instanceof SubscriptionTable)) refuseLookalike('a SubscriptionTable', table);
  return SubscriptionTable._listingOf(table);
}

function extend(
  table: SubscriptionTable<never>,
  type: unknown,
  handler: Function,
  options: Terms | undefined,
  self: boolean,
): SubscriptionTable {
  const checked = demandClass(type);
  checkSubscription(handler, options, self ? SELF_RULES : SUBSCRIBE_RULES);
  const { _lines: lines, _plain: plain } = listingOf(table);
  const line = {
    _type: checked,
    _handler: handler,
    _terms: options && { ...options },
    _self: self,
  };
  const hasTwin = lines.some((other) => other._type === type && other._handler === handler);
  return SubscriptionTable._of({
    _lines: [...lines, line],
    _plain: plain && !hasTwin && !needsGuard(options),
  });
}
