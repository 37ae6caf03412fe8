import type { Group } from './groups.js';

/**
 * The off-stage rows of one group, in one object that was removed and in its descendants. Such an
 * object may be collected, so the rows of its first life do not count while it is off stage. Any
 * further rows do count, because they have piled up in an object that is being reused.
 */
export class OffStageTally {
  readonly #group: Group;
  #count = 0;
  /** How many rows are left out of the group's count. It is decided when the object first returns. */
  #allowance = Infinity;

  constructor(group: Group) {
    this.#group = group;
  }

  _add(): void {
    if (this.#count++ >= this.#allowance) return;
    this.#group._count--;
    this.#group._hasLostRows = true;
  }

  /** Undoes `_add`, for a row that has returned to the stage or is ending. */
  _remove(hasReturned: boolean): void {
    if (hasReturned && this.#allowance === Infinity) this.#allowance = this.#count;
    if (--this.#count < this.#allowance) this.#group._count++;
  }

  /** Stops counting the rows that had piled up, because their object has been collected. */
  _forget(): void {
    this.#group._count -= Math.max(0, this.#count - this.#allowance);
    this.#allowance = Infinity;
  }
}

/** Finds the tally for an object that was removed from the stage. It keeps no object alive. */
export class OffStageRows {
  readonly #tallies = new WeakMap<object, Map<Group, OffStageTally>>();
  readonly #registry = new FinalizationRegistry((tally: OffStageTally) => tally._forget());

  _tallyOf(removed: object, group: Group): OffStageTally {
    let byGroup = this.#tallies.get(removed);
    if (!byGroup) this.#tallies.set(removed, (byGroup = new Map()));
    let tally = byGroup.get(group);
    if (!tally) {
      byGroup.set(group, (tally = new OffStageTally(group)));
      this.#registry.register(removed, tally);
    }
    return tally;
  }
}
