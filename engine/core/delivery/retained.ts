import type { Channel } from '../store/channel.js';

export interface Kept {
  /** How many were retained before it. */
  readonly _order: number;
  readonly _event: object;
  readonly _channel: Channel;
  readonly _target: unknown;
}

/** The latest retained event of each class and target. */
export class Retained {
  readonly #byClass = new Map<Channel, Map<unknown, Kept>>();
  #soFar = 0;
  /** Told the target of each change, or `undefined` if it may be any. */
  _changed: ((target: unknown) => void) | undefined;

  _keep(channel: Channel, event: object, target: unknown): void {
    const byTarget = this.#byClass.get(channel) ?? new Map<unknown, Kept>();
    const kept = { _order: this.#soFar++, _event: event, _channel: channel, _target: target };
    this.#byClass.set(channel, byTarget.set(target, kept));
    this._changed?.(target);
  }

  /** Those of a class and its subclasses, about one target or any, oldest first. */
  _matching(base: Channel, target: unknown): Kept[] {
    return base._heirs
      .flatMap((channel) => [...this.#about(channel, target)])
      .sort((a, b) => a._order - b._order);
  }

  /** The event of the last that `_matching` would give. */
  _latest(base: Channel, target: unknown): object | undefined {
    let latest: Kept | undefined;
    for (const channel of base._heirs) {
      for (const kept of this.#about(channel, target)) {
        if (kept._order > (latest?._order ?? -1)) latest = kept;
      }
    }
    return latest?._event;
  }

  /** Whether it has been neither forgotten nor replaced. */
  _has(kept: Kept): boolean {
    return this.#byClass.get(kept._channel)?.get(kept._target) === kept;
  }

  #about(channel: Channel, target: unknown): Iterable<Kept> {
    const byTarget = this.#byClass.get(channel);
    if (target === undefined) return byTarget?.values() ?? [];
    const kept = byTarget?.get(target);
    return kept ? [kept] : [];
  }

  _release(base: Channel): void {
    for (const channel of base._heirs) this.#byClass.delete(channel);
    this._changed?.(undefined);
  }

  _drop(target: unknown): void {
    if (this.#byClass.size === 0) return;
    for (const byTarget of this.#byClass.values()) byTarget.delete(target);
    this._changed?.(target);
  }
}
