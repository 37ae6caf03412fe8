import { Entity } from 'knell';
import { type Actor, Died, Spawned } from '../simulation/events.js';
import type { Field } from '../simulation/world/field.js';
import { TEAM_COLORS } from '../view/art.js';
import { Draw } from '../view/battle-view.js';
import { byId } from './page.js';

const WIDTH = 132;
const FRAMES_PER_PAINT = 10;

/** The whole field, a dot for each character. */
export class Minimap extends Entity {
  readonly #pen = byId<HTMLCanvasElement>('map').getContext('2d', { willReadFrequently: true })!;
  readonly #living = new Set<Actor>();
  readonly #scale: number;
  #frames = 0;

  constructor(scene: Entity, { width, height }: Field) {
    super(scene);
    this.#scale = WIDTH / Math.max(width, height);
    Object.assign(this.#pen.canvas, { width: width * this.#scale, height: height * this.#scale });
    this.subscriptions
      .on(Spawned, ({ target }) => this.#living.add(target))
      .on(Died, ({ target }) => this.#living.delete(target))
      .on(Draw, this.onDraw);
  }

  private onDraw(): void {
    if (this.#frames++ % FRAMES_PER_PAINT !== 0) return;
    const pen = this.#pen;
    pen.clearRect(0, 0, WIDTH, WIDTH);
    for (const [team, colors] of Object.entries(TEAM_COLORS)) {
      pen.fillStyle = colors.T;
      for (const actor of this.#living) {
        if (actor.team !== team) continue;
        const size = actor.kind === 'warlord' ? 5 : 1;
        pen.fillRect((actor.x * this.#scale) | 0, (actor.y * this.#scale) | 0, size, size);
      }
    }
  }
}
