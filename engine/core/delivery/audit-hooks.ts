/**
 * How the other entry points report to `knell/audit`. These reports are not part of `Probe`, because
 * the audit may not know the bus, and some of them belong to no bus. The core itself makes none.
 */

/** What the audit reads from the controller of a tween that was passed to `own`. */
export interface OwnedThing {
  readonly _adapter: {
    readonly name: string;
    readonly setPaused?: unknown;
    readonly setSpeed?: unknown;
    readonly guardAwait?: unknown;
    isDone?(): boolean;
  };
  _isOwnedBy(bag: object): boolean;
}

export interface AuditHooks {
  /** A game loop or an engine's object uses this bus. */
  _onBus(bus: object): void;
  /** A wait for a generator, such as a `sleep`, has been created, or has been run. */
  _onWaitCreated(wait: object): void;
  _onWaitRun(wait: object): void;
  _onOwn(thing: OwnedThing, bag: object, tween: object): void;
  /** Knell has stopped the thing before its end. */
  _onStop(thing: OwnedThing): void;
  /** A tween has begun to follow its targets. */
  _onFollow(tween: object): void;
  /** `bagFor` was given a parent for this object's bag, which already has another. */
  _onParentIgnored(object: object): void;
}

/** `_hooks` is set while an audit runs. */
export const auditing: { _hooks?: AuditHooks | undefined } = {};
