import { DataEvent, type SubscriptionBag } from 'knell';
import { bagFor } from 'knell/pixi';
import { Container, type Rectangle } from 'pixi.js';
import type { Actor } from '../simulation/events.js';
import type { Point } from '../simulation/geometry.js';
import { HeroArrived } from '../simulation/player/status.js';
import type { World } from '../simulation/world/world.js';
import type { Atlas } from './atlas.js';
import { Batch } from './batch.js';
import { Camera } from './camera.js';
import type { Easel } from './easel.js';
import { Effects } from './effects.js';
import { Figures } from './figures.js';
import { Flights } from './flights.js';
import { paintGround } from './ground.js';
import { Marks } from './marks.js';

/** Emitted once for each drawn frame, paused or not, after that frame's ticks. */
export class Draw extends DataEvent('Draw')<{
  screen: Rectangle;
  /** The owner that the overlay follows. */
  followed: unknown;
}> {}

/** The picture of one battle. Destroy it as any Pixi container, and all of its subscriptions end. */
export class BattleView extends Container {
  readonly camera: Camera;
  readonly #easel: Easel;
  readonly #figures: Figures;
  readonly #flights: Flights;
  readonly #effects: Effects;
  readonly #marks: Marks;
  #focus: Point = { x: 0, y: 0 };
  #drawnAt = 0;

  constructor(parent: SubscriptionBag, world: Pick<World, 'field' | 'timeMs'>, atlas: Atlas) {
    super();
    const batch = new Batch(atlas);
    const calm = matchMedia('(prefers-reduced-motion: reduce)');
    this.camera = new Camera(world.field);
    this.#easel = { batch, camera: this.camera, clock: world, calm };
    this.addChild(paintGround(world.field), batch.container);

    const bag = bagFor<BattleView>(this, parent).on(Draw, this.onDraw).on(HeroArrived, this.onHero);
    this.#figures = new Figures(bag, this.#easel);
    this.#flights = new Flights(bag, this.#easel);
    this.#effects = new Effects(bag, this.#easel);
    this.#marks = new Marks(bag, batch);
  }

  characterNear(place: Point): Actor | undefined {
    return this.#figures.near(place);
  }

  private onHero({ value }: HeroArrived): void {
    this.#focus = value;
  }

  private onDraw({ screen, followed }: Draw): void {
    const { batch, clock } = this.#easel;
    this.camera.follow(this.#focus, screen, clock.timeMs - this.#drawnAt, this);
    this.#drawnAt = clock.timeMs;
    batch.clear();
    this.#effects.drawBelow();
    this.#marks.drawBelow();
    this.#figures.draw();
    this.#flights.draw();
    this.#effects.drawAbove();
    this.#marks.drawAbove();
    if (this.#figures.has(followed)) this.#marks.drawFollowed(followed);
  }
}
