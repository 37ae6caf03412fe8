import type { BusView, Probe, Row } from '../../core/internal/tools.js';
import type { CallSiteProbe } from '../shared/call-site-probe.js';
import { isDestroyed } from '../shared/destroyed.js';
import { RowValues } from '../shared/row-values.js';
import { type Group, GroupIndex } from './groups.js';
import type { Leak } from './types.js';

/**
 * Counts the rows in each group, and reports the groups that look like leaks. The counts are
 * updated as rows are created and ended, so ending a frame does not have to visit any row.
 * A script's `sleep` and `until` are not counted, because the script itself is.
 */
export class SubscriptionCounter implements Probe {
  readonly _groups: GroupIndex;
  readonly #view: BusView;
  readonly #sites: CallSiteProbe | undefined;
  /** The group of each row. Looking the group up again when a row ends would cost twice as much. */
  readonly #groupByRow = new RowValues<Group>();

  constructor(view: BusView, capacity: number, sites: CallSiteProbe | undefined) {
    this._groups = new GroupIndex(view, capacity);
    this.#view = view;
    this.#sites = sites;
    for (const row of view._allRows()) this.made(row);
  }

  made(row: Row): void {
    if (this.#view._isInternal(row)) return;
    const group = this._groups._findOrCreate(row, this.#sites?._siteAt(row));
    group._count++;
    this.#groupByRow._set(row, group);
  }

  ending(row: Row): void {
    const group = this.#groupByRow._get(row);
    if (group === undefined) return;
    this.#groupByRow._delete(row);
    group._count--;
    group._hasLostRows = true;
  }

  moved(newRows: Int32Array): void {
    this.#groupByRow._renumber(newRows);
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
      // A script's `until` is reported for a destroyed target, but not for a destroyed owner, because
      // the script itself is reported then.
      if (isOwnerDestroyed ? this.#view._isInternal(row) : !isDestroyed(info._target)) continue;
      const counts = isOwnerDestroyed ? withDestroyedOwner : withDestroyedTarget;
      const group =
        this.#groupByRow._get(row) ?? this._groups._findOrCreate(row, this.#sites?._siteAt(row));
      counts.set(group, (counts.get(group) ?? 0) + 1);
    }
    return this._groups._all
      .flatMap((group) => {
        const leakIfAny = (reason: Leak['reason'], count = 0): Leak[] =>
          count > 0 ? [{ reason, ...group._description, count }] : [];
        const destroyedLeaks = [
          ...leakIfAny('destroyed', withDestroyedOwner.get(group)),
          ...leakIfAny('target destroyed', withDestroyedTarget.get(group)),
        ];
        const isGrowing = destroyedLeaks.length === 0 && this._groups._isGrowing(group);
        return isGrowing ? leakIfAny('growing', group._count) : destroyedLeaks;
      })
      .sort((a, b) => b.count - a.count);
  }
}
