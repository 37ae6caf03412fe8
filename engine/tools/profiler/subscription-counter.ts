import type { BusView, Probe, Row, RowInfo } from '../../core/internal/tools.js';
import type { CallSiteProbe } from '../shared/call-site-probe.js';
import { isDestroyed } from '../shared/destroyed.js';
import { type Group, GroupIndex } from './groups.js';
import type { Leak } from './types.js';

/**
 * Returns whether the user created this row. That excludes the clock's subscriptions, and a
 * script's sleeps and waits, because the script itself is already counted.
 */
export const isMadeByUser = (info: RowInfo): boolean => info._kind !== 'sleep' && !info._isInternal;

/**
 * Counts the rows in each group, and reports the groups that look like leaks. The counts are
 * updated as rows are created and ended, so ending a frame does not have to visit any row.
 */
export class SubscriptionCounter implements Probe {
  readonly _groups: GroupIndex;
  readonly #view: BusView;
  readonly #sites: CallSiteProbe | undefined;
  /** The group of each row. Looking the group up again when a row ends would cost twice as much. */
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

  /**
   * Returns the leaks, largest first. It visits every row, to find destroyed owners and targets.
   */
  _leaks(): Leak[] {
    const withDestroyedOwner = new Map<Group, number>();
    const withDestroyedTarget = new Map<Group, number>();
    for (const row of this.#view._allRows()) {
      const info = this.#view._describe(row);
      const isOwnerDestroyed = isDestroyed(info._owner);
      // A script's wait is reported for a destroyed target, but not for a destroyed owner, because
      // the script itself is reported then.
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
    // Fill the gap, because V8 turns an array with a wide gap into a slow dictionary.
    while (this.#groupByRow.length < row) this.#groupByRow.push(undefined);
    this.#groupByRow[row] = group;
  }
}
