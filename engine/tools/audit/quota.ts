/** This covers the start or the end of a large level. */
const MAX_AT_ONCE = 2000;
const EARNED_PER_SWEEP = 30;

/**
 * Limits how often a slow step is taken for one kind of thing. Of a steady stream, such as
 * particles, only a sample gets the step. A mistake in such a stream repeats, so it is still found.
 */
export class Quota {
  readonly #spent = new Map<string, number>();

  /** Returns whether the step may be taken, and counts it if so. */
  _take(kind: string): boolean {
    const spent = this.#spent.get(kind) ?? 0;
    if (spent < MAX_AT_ONCE) this.#spent.set(kind, spent + 1);
    return spent < MAX_AT_ONCE;
  }

  _sweep(): void {
    for (const [kind, spent] of this.#spent) {
      if (spent > EARNED_PER_SWEEP) this.#spent.set(kind, spent - EARNED_PER_SWEEP);
      else this.#spent.delete(kind);
    }
  }
}
