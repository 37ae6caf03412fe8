import { Entity } from 'knell';
import type { Spell } from '../simulation/events.js';
import { distance, type Point, ZERO_VECTOR } from '../simulation/geometry.js';
import { Cooldown } from '../simulation/player/cooldown.js';
import { Cast, Steer } from '../simulation/player/input.js';

/**
 * The shortest time between two emitted changes of the on-screen joystick's direction. A moving
 * joystick reports a new direction in every frame, and emitting them all would make a recording
 * three times as large.
 */
const TURN_INTERVAL_MS = 60;

const isMoving = ({ x, y }: Point): boolean => x !== 0 || y !== 0;
/** Rounds the coordinates, which keeps recordings short. `| 0` turns -0 into 0. */
const rounded = ({ x, y }: Point): Point => ({ x: Math.round(x) | 0, y: Math.round(y) | 0 });

/**
 * Converts keyboard and pointer input into `Input` events. The emitter emits nothing while it is
 * disabled, for example while the player watches a saved battle.
 */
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

  /**
   * Sets the direction that a device asks for. The keys take precedence over the joystick.
   *
   * `direction` is rounded to whole numbers, so it should not be a unit vector. The keys pass -1, 0
   * or 1 for each axis, and the joystick passes its offset from its center in pixels.
   */
  steer(device: 'keys' | 'stick', direction: Point): void {
    this.#directions[device] = rounded(direction);
    this.update();
  }

  /**
   * Emits `Steer` if the direction has changed. Starting, stopping and key presses are emitted
   * immediately. A turn of the joystick may be delayed until a later call, so call this in every
   * frame.
   */
  update(): void {
    const direction = this.steeringByKeys ? this.#directions.keys : this.#directions.stick;
    if (!this.subscriptions.listening || distance(this.#lastEmitted, direction) === 0) return;
    const isTurn = !this.steeringByKeys && isMoving(direction) && isMoving(this.#lastEmitted);
    if (isTurn && !this.#turnCooldown.tryStart(TURN_INTERVAL_MS)) return;
    this.#lastEmitted = direction;
    this.bus.emit(new Steer({ direction }));
  }

  /**
   * Emits the current direction for the hero of a new battle, in case a key is still held down. If
   * the direction is zero it emits nothing, so the autopilot stays on.
   */
  emitDirectionAgain(): void {
    this.#lastEmitted = ZERO_VECTOR;
    this.update();
  }

  /** Emits `Cast`, unless the game loop is stopped. Otherwise the hero could cast in a pause. */
  cast(spell: Spell, aim?: Point): void {
    if (!this.subscriptions.listening || this.#loop.stopped) return;
    this.bus.emit(new Cast(aim ? { spell, aim: rounded(aim) } : { spell }));
  }
}
