import type { Channel } from '../store/channel.js';

export interface RetainedEntry {
  /** How many events were retained before this one. */
  readonly _order: number;
  readonly _event: object;
  readonly _channel: Channel;
  readonly _target: unknown;
  /** The entry that this one replaced. It is kept only while this event can still be canceled. */
  _replaced: RetainedEntry | undefined;
}

/** The latest retained event of each class and target. */
export class Retained {
  readonly #byClass = new Map<Channel, Map<unknown, RetainedEntry>>();
  #count = 0;
  /** Called with the target of each change, or with `undefined` if any target may be affected. */
  _changed: ((target: unknown) => void) | undefined;

  _add(channel: Channel, event: object, target: unknown): RetainedEntry {
    const byTarget = this.#byClass.get(channel) ?? new Map<unknown, RetainedEntry>();
    const entry = {
      _order: this.#count++,
      _event: event,
      _channel: channel,
      _target: target,
      _replaced: byTarget.get(target),
    };
    this.#byClass.set(channel, byTarget.set(target, entry));
    this._changed?.(target);
    return entry;
  }

  /** Called after the entry's emit. If the event was canceled, restores the previous entry. */
  _confirm(entry: RetainedEntry, canceled: boolean): void {
    const { _replaced: replaced, _target: target } = entry;
    entry._replaced = undefined;
    if (!canceled || !this._has(entry)) return;
    const byTarget = this.#byClass.get(entry._channel)!;
    if (replaced) byTarget.set(target, replaced);
    else byTarget.delete(target);
    this._changed?.(target);
  }

  /**
   * Returns the entries of a class and its subclasses, oldest first. With a target, it returns only
   * those for that target.
   */
  _matching(base: Channel, target: unknown): RetainedEntry[] {
    return base._selfAndSubclasses
      .flatMap((channel) => [...this.#entriesFor(channel, target)])
      .sort((a, b) => a._order - b._order);
  }

  /** Returns the event of the last entry that `_matching` would return. */
  _latest(base: Channel, target: unknown): object | undefined {
    let latest: RetainedEntry | undefined;
    for (const channel of base._selfAndSubclasses) {
      for (const entry of this.#entriesFor(channel, target)) {
        if (entry._order > (latest?._order ?? -1)) latest = entry;
      }
    }
    return latest?._event;
  }

  /** Whether an entry is still current: it has been neither forgotten nor replaced. */
  _has(entry: RetainedEntry): boolean {
    return this.#byClass.get(entry._channel)?.get(entry._target) === entry;
  }

  #entriesFor(channel: Channel, target: unknown): Iterable<RetainedEntry> {
    const byTarget = this.#byClass.get(channel);
    if (target === undefined) return byTarget?.values() ?? [];
    const entry = byTarget?.get(target);
    return entry ? [entry] : [];
  }

  _release(base: Channel): void {
    for (const channel of base._selfAndSubclasses) this.#byClass.delete(channel);
    this._changed?.(undefined);
  }

  _drop(target: unknown): void {
    if (this.#byClass.size === 0) return;
    for (const byTarget of this.#byClass.values()) byTarget.delete(target);
    this._changed?.(target);
  }
}
