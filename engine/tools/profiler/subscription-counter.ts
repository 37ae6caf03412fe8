import type { BusView, Probe, Row, RowInfo } from '../../core/internal/tools.js';
import type { CallSiteProbe } from '../shared/call-site-probe.js';
import { isDestroyed } from '../shared/destroyed.js';
import { type Group, GroupIndex } from './groups.js';
import type { Leak } from './types.js';

/** Not so for the clock's subscriptions, nor for a script's waits, which the script stands for. */
export const isMadeByUser = (info: RowInfo): boolean => info._kind !== 'sleep' && !info._isInternal;

/** Counts rows by group as they come and go, so that a frame's end walks none of them. */
export class SubscriptionCounter implements Probe {
  readonly _groups: GroupIndex;
  readonly #view: BusView;
  readonly #sites: CallSiteProbe | undefined;
  /** The group of each row, by its number. To find it again as a row ends would cost twice as much. */
  #groupByRow: (Group | undefined)[] = [];

  constructor(view: BusView, capacity: number, sites: CallSiteProbe | undefined) {
    this._groups = new GroupIndex(capacity);
    this.#view = view;
    this.#sites = sites;
    for (const row of view._allRows()) this.made(row);
  }

  made(row: Row): void {
    const info = this.#view._describe(row);
    if (!isMadeByUser(info)) return;
    const group = this._groups._findOrCreate(info, this.#sites?._current);
    group._count++;
    this.#setGroup(row, group);
  }

  ending(row: Row): void {
    const group = this.#groupByRow[row];
    if (group === undefined) return;
    this.#groupByRow[row] = undefined;
    group._count--;
    group._hasLostRows = true;
  }

  moved(newRows: Int32Array): void {
    const old = this.#groupByRow;
    this.#groupByRow = [];
    old.forEach((group, row) => group && this.#setGroup(newRows[row]!, group));
  }

  _leaks(): Leak[] {
    const withDestroyedOwner = new Map<Group, number>();
    const withDestroyedTarget = new Map<Group, number>();
    for (const row of this.#view._allRows()) {
      const info = this.#view._describe(row);
      const isOwnerDestroyed = isDestroyed(info._owner);
      if (isOwnerDestroyed ? !isMadeByUser(info) : !isDestroyed(info._target)) continue;
      const counts = isOwnerDestroyed ? withDestroyedOwner : withDestroyedTarget;
      const group = this.#groupByRow[row] ?? this._groups._findOrCreate(info, undefined);
      counts.set(group, (counts.get(group) ?? 0) + 1);
    }
    return this._groups._all
      .flatMap((group) => {
        const leakIfAny = (reason: Leak['reason'], count = 0): Leak[] =>
          count > 0 ? [{ reason, ...group._label, count }] : [];
        const destroyedLeaks = [
          ...leakIfAny('destroyed', withDestroyedOwner.get(group)),
          ...leakIfAny('target destroyed', withDestroyedTarget.get(group)),
        ];
        const isGrowing = destroyedLeaks.length === 0 && this._groups._isGrowing(group);
        return isGrowing ? leakIfAny('growing', group._count) : destroyedLeaks;
      })
      .sort((a, b) => b.count - a.count);
  }

  #setGroup(row: Row, group: Group): void {
    // A wide gap would turn the array into a dictionary.
    while (this.#groupByRow.length < row) this.#groupByRow.push(undefined);
    this.#groupByRow[row] = group;
  }
}
