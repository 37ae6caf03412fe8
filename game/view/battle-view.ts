import { bagFor } from 'knell/pixi';
import { Container } from 'pixi.js';
import type { ReadonlyCharacter } from '../simulation/events.js';
import type { Point } from '../simulation/geometry.js';
import { HeroSpawned } from '../simulation/player/state-events.js';
import type { World } from '../simulation/world/world.js';
import type { Atlas } from './atlas.js';
import { Camera } from './camera.js';
import { CharacterRenderer } from './character-renderer.js';
import type { DrawContext } from './draw-context.js';
import { EffectClock } from './effect-clock.js';
import { EffectRenderer } from './effect-renderer.js';
import type { Frame, Frames } from './frames.js';
import { paintGround } from './ground.js';
import { MarkerRenderer } from './marker-renderer.js';
import { ProjectileRenderer } from './projectile-renderer.js';
import { SpriteBatch } from './sprite-batch.js';

/**
 * Draws one battle. It is a normal Pixi container: removing it from the stage pauses its
 * subscriptions, and `destroy` ends them.
 */
export class BattleView extends Container {
  readonly camera: Camera;
  readonly #context: DrawContext;
  readonly #characters: CharacterRenderer;
  readonly #projectiles: ProjectileRenderer;
  readonly #effects: EffectRenderer;
  readonly #markers: MarkerRenderer;
  #cameraTarget: Point = { x: 0, y: 0 };
  #lastDrawMs = 0;

  constructor(world: Pick<World, 'field' | 'timeMs'>, atlas: Atlas, frames: Frames) {
    super();
    const batch = new SpriteBatch(atlas);
    const reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');
    this.camera = new Camera(world.field);
    this.addChild(paintGround(world.field), batch.container);

    const bag = bagFor<BattleView>(this)
      .listen(frames, 'draw', this.onDraw)
      .on(HeroSpawned, this.onHeroSpawned);
    const effectClock = new EffectClock(bag);
    this.#context = { batch, camera: this.camera, world, effectClock, reducedMotion };
    this.#characters = new CharacterRenderer(bag, this.#context);
    this.#projectiles = new ProjectileRenderer(bag, this.#context);
    this.#effects = new EffectRenderer(bag, this.#context);
    this.#markers = new MarkerRenderer(bag, batch);
  }

  /** Returns the living character that a click at this position on the field selects, if any. */
  characterNear(position: Point): ReadonlyCharacter | undefined {
    return this.#characters.findNear(position);
  }

  private onHeroSpawned({ value }: HeroSpawned): void {
    this.#cameraTarget = value;
  }

  private onDraw({ screen, followed }: Frame): void {
    const { batch, world } = this.#context;
    this.camera.follow(this.#cameraTarget, screen, world.timeMs - this.#lastDrawMs, this);
    this.#lastDrawMs = world.timeMs;
    batch.clear();
    this.#effects.drawBelow();
    this.#markers.drawBelow();
    this.#characters.draw();
    this.#projectiles.draw();
    this.#effects.drawAbove();
    this.#markers.drawAbove();
    if (this.#characters.has(followed)) this.#markers.drawFollowed(followed);
  }
}
