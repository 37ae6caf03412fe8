import { Entity } from 'knell';
import type { Spell } from '../simulation/events.js';
import { distance, type Point, STILL } from '../simulation/geometry.js';
import { Cooldown } from '../simulation/player/cooldown.js';
import { Cast, Steer } from '../simulation/player/input.js';

/** A stick that moves reports on every frame, which would make a recording three times as large. */
const TURN_EVERY_MS = 60;

const isMoving = ({ x, y }: Point): boolean => x !== 0 || y !== 0;
const rounded = ({ x, y }: Point): Point => ({ x: Math.round(x) | 0, y: Math.round(y) | 0 });

/** Turns what the keys and the pointer ask for into `Input`. While disabled, it sends none. */
export class Commands extends Entity {
  readonly #loop: { readonly held: boolean };
  readonly #pulls = { keys: STILL, stick: STILL };
  readonly #turning = new Cooldown(this.subscriptions);
  #sent = STILL;

  constructor(parent: Entity, loop: { readonly held: boolean }) {
    super(parent);
    this.#loop = loop;
  }

  get steeringByKeys(): boolean {
    return isMoving(this.#pulls.keys);
  }

  steer(by: 'keys' | 'stick', pull: Point): void {
    this.#pulls[by] = rounded(pull);
    this.update();
  }

  /** Sends the direction if it has changed. Only a turn of the stick may wait for a later call. */
  update(): void {
    const direction = this.steeringByKeys ? this.#pulls.keys : this.#pulls.stick;
    if (!this.subscriptions.listening || distance(this.#sent, direction) === 0) return;
    const isTurn = !this.steeringByKeys && isMoving(direction) && isMoving(this.#sent);
    if (isTurn && !this.#turning.spend(TURN_EVERY_MS)) return;
    this.#sent = direction;
    this.bus.emit(new Steer({ direction }));
  }

  /** Tells a new hero of a key that is still held. With none, the autopilot is left alone. */
  repeat(): void {
    this.#sent = STILL;
    this.update();
  }

  cast(spell: Spell, aim?: Point): void {
    if (!this.subscriptions.listening || this.#loop.held) return;
    this.bus.emit(new Cast(aim ? { spell, aim: rounded(aim) } : { spell }));
  }
}
