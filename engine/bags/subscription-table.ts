import type { SelfOptions, SubscribeOptions } from '../bus/types.js';
import { demandClass } from '../errors/arguments.js';
import { SELF_RULES } from '../errors/options.js';
import type { EventClass, EventOf, Handler, TargetOf } from '../events/types.js';
import { checkSubscription, type Terms } from '../store/subscribe.js';

/** @internal One line of a table. */
export interface Row {
  readonly _type: EventClass;
  readonly _handler: Function;
  readonly _terms: Terms | undefined;
  readonly _self: boolean;
}

declare const ownerType: unique symbol;

/** Nothing if the owner can be the event's target; else a type whose name explains the error. */
type Targeting<E, Owner> = [Owner] extends [TargetOf<E>]
  ? unknown
  : { ownerCannotBeTheTarget: never };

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
  /** @internal */ _rows: readonly Row[] = [];
  /** @internal */ _needsOwner = false;

  /** Returns a new table that also hears this class. Its owner may be a subclass of this one's. */
  on<Type extends EventClass, Kind extends Owner = Owner>(
    type: Type,
    handler: Handler<EventOf<Type>, Kind>,
    options?: SubscribeOptions<EventOf<Type>, NoInfer<Kind>>,
  ): SubscriptionTable<Kind> {
    return this.#with(type, handler, options, false);
  }

  /** Returns a new table that also hears the events of this class whose target is the owner. */
  onSelf<Type extends EventClass, Kind extends Owner = Owner>(
    type: Type & Targeting<EventOf<Type>, NoInfer<Kind>>,
    handler: Handler<EventOf<Type>, Kind>,
    options?: SelfOptions<EventOf<Type>, NoInfer<Kind>>,
  ): SubscriptionTable<Kind> {
    return this.#with(type, handler, options, true);
  }

  #with(
    type: EventClass,
    handler: Function,
    options: Terms | undefined,
    self: boolean,
  ): SubscriptionTable {
    demandClass(type);
    checkSubscription(handler, options, self ? SELF_RULES : undefined);
    const table = new SubscriptionTable();
    table._rows = [
      ...this._rows,
      { _type: type, _handler: handler, _terms: options && { ...options }, _self: self },
    ];
    table._needsOwner = this._needsOwner || self;
    return table;
  }
}
