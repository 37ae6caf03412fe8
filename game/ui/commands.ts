import type { Publisher } from 'knell';
import type { Spell } from '../simulation/events.js';
import { distance, type Point, STILL } from '../simulation/geometry.js';
import { Cast, Steer } from '../simulation/player/input.js';

const isMoving = ({ x, y }: Point): boolean => x !== 0 || y !== 0;

/** Turns what the keys and the pointer ask for into `Input`. */
export class Commands {
  readonly #bus: Publisher;
  readonly #loop: { readonly held: boolean };
  readonly #pulls = { keys: STILL, stick: STILL };

  constructor(bus: Publisher, loop: { readonly held: boolean }) {
    this.#bus = bus;
    this.#loop = loop;
  }

  get steeringByKeys(): boolean {
    return isMoving(this.#pulls.keys);
  }

  get #direction(): Point {
    return this.steeringByKeys ? this.#pulls.keys : this.#pulls.stick;
  }

  steer(by: 'keys' | 'stick', pull: Point): void {
    const before = this.#direction;
    this.#pulls[by] = pull;
    const direction = this.#direction;
    if (distance(before, direction) > 0) this.#bus.emit(new Steer({ direction }));
  }

  /** Tells a new hero of a key that is still held. With none, the autopilot is left alone. */
  repeat(): void {
    if (isMoving(this.#direction)) this.#bus.emit(new Steer({ direction: this.#direction }));
  }

  cast(spell: Spell, aim?: Point): void {
    if (!this.#loop.held) this.#bus.emit(new Cast(aim ? { spell, aim } : { spell }));
  }
}
