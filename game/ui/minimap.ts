import { Entity } from 'knell';
import { Died, type ReadonlyCharacter, Spawned } from '../simulation/events.js';
import type { Field } from '../simulation/world/field.js';
import { TEAM_COLORS } from '../view/art.js';
import type { Frames } from '../view/frames.js';
import { byId } from './dom.js';

/** The length of the minimap's longer side, in pixels. */
const SIZE = 132;
const FRAMES_PER_PAINT = 10;

/** Draws a small map of the whole field, with a dot for each living character. */
export class Minimap extends Entity {
  readonly #context = byId<HTMLCanvasElement>('map').getContext('2d', {
    willReadFrequently: true,
  })!;
  readonly #living = new Set<ReadonlyCharacter>();
  readonly #scale: number;
  #frameCount = 0;

  constructor(scene: Entity, { width, height }: Field, frames: Frames) {
    super(scene);
    this.#scale = SIZE / Math.max(width, height);
    Object.assign(this.#context.canvas, {
      width: width * this.#scale,
      height: height * this.#scale,
    });
    this.subscriptions
      .on(Spawned, ({ target }) => this.#living.add(target))
      .on(Died, ({ target }) => this.#living.delete(target))
      .listen(frames, 'draw', this.onDraw);
  }

  private onDraw(): void {
    if (this.#frameCount++ % FRAMES_PER_PAINT !== 0) return;
    const context = this.#context;
    context.clearRect(0, 0, SIZE, SIZE);
    for (const [team, colors] of Object.entries(TEAM_COLORS)) {
      context.fillStyle = colors.T;
      for (const character of this.#living) {
        if (character.team !== team) continue;
        const size = character.kind === 'warlord' ? 5 : 1;
        context.fillRect(
          (character.x * this.#scale) | 0,
          (character.y * this.#scale) | 0,
          size,
          size,
        );
      }
    }
  }
}
