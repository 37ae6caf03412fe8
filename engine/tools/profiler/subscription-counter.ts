import type { BusView, EndCause, Probe, Row } from '../../core/internal/tools.js';
import type { CallSiteProbe } from '../shared/call-site-probe.js';
import { isDestroyed } from '../shared/destroyed.js';
import { RowValues } from '../shared/row-values.js';
import { type Group, GroupIndex } from './groups.js';
import { OffStageRows, type OffStageTally } from './off-stage-rows.js';
import type { Leak } from './types.js';

/**
 * Counts the rows in each group, and reports the groups that look like leaks. The counts are
 * updated as rows are created and ended, so ending a frame does not have to visit any row.
 * A script's `sleep` and `until` are not counted, because the script itself is. The same holds for
 * the rows inside a `wait`.
 */
export class SubscriptionCounter implements Probe {
  readonly _groups: GroupIndex;
  readonly #view: BusView;
  readonly #sites: CallSiteProbe | undefined;
  /** The group of each row. Looking the group up again when a row ends would cost twice as much. */
  readonly #groupByRow: RowValues<Group>;
  /** The tally of each row whose owner is off stage. */
  readonly #tallyByRow: RowValues<OffStageTally>;
  readonly #offStage = new OffStageRows();

  constructor(view: BusView, capacity: number, sites: CallSiteProbe | undefined) {
    this._groups = new GroupIndex(view, capacity);
    this.#view = view;
    this.#sites = sites;
    this.#groupByRow = new RowValues(view);
    this.#tallyByRow = new RowValues(view);
    for (const row of view._allRows()) this.made(row);
  }

  made(row: Row): void {
    this.#tallyByRow._restore(row);
    if (this.#groupByRow._restore(row) || this.#isHidden(row)) return;
    const group = this._groups._findOrCreate(row, this.#sites?._siteAt(row));
    group._count++;
    this.#groupByRow._set(row, group);
    this.#updateTally(row);
  }

  switched(row: Row): void {
    this.#updateTally(row);
  }

  ending(row: Row, cause: EndCause): void {
    // A row that was already paused when its owner left has not been switched.
    if (cause === 'parked') this.#updateTally(row);
    const group = this.#groupByRow._get(row);
    const tally = this.#tallyByRow._get(row);
    this.#groupByRow._end(row, cause);
    this.#tallyByRow._end(row, cause);
    if (group === undefined || cause === 'parked') return;
    tally?._remove(false);
    group._count--;
    group._hasLostRows = true;
  }

  moved(newRows: Int32Array): void {
    this.#groupByRow._renumber(newRows);
    this.#tallyByRow._renumber(newRows);
  }

  /**
   * Returns the leaks, largest first. It visits every row, to find destroyed owners and targets.
   */
  _leaks(): Leak[] {
    const withDestroyedOwner = new Map<Group, number>();
    const withDestroyedTarget = new Map<Group, number>();
    for (const row of this.#view._allRows()) {
      if (this.#view._removedWith(row)) continue;
      const info = this.#view._describe(row);
      const isOwnerDestroyed = isDestroyed(info._owner);
      // A script's `until` is reported for a destroyed target, but not for a destroyed owner, because
      // the script itself is reported then.
      if (isOwnerDestroyed ? this.#isHidden(row) : !isDestroyed(info._target)) continue;
      const counts = isOwnerDestroyed ? withDestroyedOwner : withDestroyedTarget;
      const group =
        this.#groupByRow._get(this.#view._waitAround(row) ?? row) ??
        this._groups._findOrCreate(row, this.#sites?._siteAt(row));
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

  #isHidden(row: Row): boolean {
    return this.#view._isInternal(row) || this.#view._waitAround(row) !== undefined;
  }

  /** Puts a row in a tally while its owner is off stage, and takes it out afterwards. */
  #updateTally(row: Row): void {
    const removed = this.#view._removedWith(row);
    const old = this.#tallyByRow._get(row);
    const group = this.#groupByRow._get(row);
    if (!group || (removed === undefined) === (old === undefined)) return;
    const tally = removed && this.#offStage._tallyOf(removed, group);
    old?._remove(true);
    tally?._add();
    this.#tallyByRow._set(row, tally);
  }
}
