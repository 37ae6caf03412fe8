/** The speed of an owner that is paused. It is lower than any time scale. */
export const PAUSED = -1;

/**
 * The speeds that the owners of one tween ask for. A whole crowd may own one piece of music, so
 * this class counts the owners of each speed, and finds the slowest without visiting them.
 */
export class OwnerSpeeds<Owner> {
  readonly _speeds = new Map<Owner, number>();
  readonly #counts = new Map<number, number>();
  /** It is `undefined` if it has to be found again. */
  #slowest: number | undefined = Infinity;

  /** The lowest speed, or 1 if there is no owner. */
  get _slowest(): number {
    this.#slowest ??= [...this.#counts.keys()].reduce((a, b) => Math.min(a, b), Infinity);
    return this.#counts.size > 0 ? this.#slowest : 1;
  }

  _set(owner: Owner, speed: number): void {
    if (this._speeds.get(owner) === speed) return;
    this._delete(owner);
    this._speeds.set(owner, speed);
    this.#counts.set(speed, (this.#counts.get(speed) ?? 0) + 1);
    if (this.#slowest !== undefined) this.#slowest = Math.min(this.#slowest, speed);
  }

  _delete(owner: Owner): void {
    const speed = this._speeds.get(owner);
    if (speed === undefined) return;
    this._speeds.delete(owner);
    const count = this.#counts.get(speed)! - 1;
    if (count > 0) return void this.#counts.set(speed, count);
    this.#counts.delete(speed);
    if (speed === this.#slowest) this.#slowest = undefined;
  }
}
