import { Entity, GameEvent, Tick } from 'knell';
import { STEP_MS } from '../settings.js';

/** Enough steps for the longest wait, which is a trebuchet's. */
const SLOTS = 512;

export class Alarm extends GameEvent('Alarm') {
  readonly target: Entity;

  constructor(target: Entity) {
    super();
    this.target = target;
  }
}

/** Wakes entities after a wait, so that thousands who only wait need not hear every tick. */
export class Alarms extends Entity {
  /** A ring of the coming steps, each with the alarms that are due in it. */
  readonly #due = Array.from({ length: SLOTS }, (): Alarm[] => []);
  #step = 0;

  constructor(scene: Entity) {
    super(scene);
    this.subscriptions.on(Tick, this.onTick);
  }

  set(sleeper: Entity, ms: number): void {
    const steps = Math.min(Math.floor(ms / STEP_MS) + 1, SLOTS - 1);
    this.#due[(this.#step + steps) % SLOTS]!.push(new Alarm(sleeper));
  }

  private onTick(): void {
    for (const alarm of this.#due[++this.#step % SLOTS]!.splice(0)) this.bus.emit(alarm);
  }
}
