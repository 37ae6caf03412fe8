import { Entity } from 'knell';
import type { Spell } from '../simulation/events.js';
import { distance, type Point, ZERO_VECTOR } from '../simulation/geometry.js';
import { Cooldown } from '../simulation/player/cooldown.js';
import { Cast, Steer } from '../simulation/player/input.js';

/** A stick that moves reports on every frame, which would make a recording three times as large. */
const TURN_INTERVAL_MS = 60;

const isMoving = ({ x, y }: Point): boolean => x !== 0 || y !== 0;
const rounded = ({ x, y }: Point): Point => ({ x: Math.round(x) | 0, y: Math.round(y) | 0 });

/** Turns what the keys and the pointer ask for into `Input`. While disabled, it sends none. */
export class InputEmitter extends Entity {
  readonly #loop: { readonly stopped: boolean };
  readonly #directions = { keys: ZERO_VECTOR, stick: ZERO_VECTOR };
  readonly #turnCooldown = new Cooldown(this.subscriptions);
  #lastEmitted = ZERO_VECTOR;

  constructor(parent: Entity, loop: { readonly stopped: boolean }) {
    super(parent);
    this.#loop = loop;
  }

  get steeringByKeys(): boolean {
    return isMoving(this.#directions.keys);
  }

  steer(device: 'keys' | 'stick', direction: Point): void {
    this.#directions[device] = rounded(direction);
    this.update();
  }

  /** Sends the direction if it has changed. Only a turn of the stick may wait for a later call. */
  update(): void {
    const direction = this.steeringByKeys ? this.#directions.keys : this.#directions.stick;
    if (!this.subscriptions.listening || distance(this.#lastEmitted, direction) === 0) return;
    const isTurn = !this.steeringByKeys && isMoving(direction) && isMoving(this.#lastEmitted);
    if (isTurn && !this.#turnCooldown.tryStart(TURN_INTERVAL_MS)) return;
    this.#lastEmitted = direction;
    this.bus.emit(new Steer({ direction }));
  }

  /** Tells a new hero of a key that is still held. With none, the autopilot is left alone. */
  emitDirectionAgain(): void {
    this.#lastEmitted = ZERO_VECTOR;
    this.update();
  }

  cast(spell: Spell, aim?: Point): void {
    if (!this.subscriptions.listening || this.#loop.stopped) return;
    this.bus.emit(new Cast(aim ? { spell, aim: rounded(aim) } : { spell }));
  }
}
