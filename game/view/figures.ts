import { EntityDestroyed, type SubscriptionBag } from 'knell';
import {
  type Actor,
  type Ailment,
  AilmentChanged,
  Attacked,
  Died,
  HealthChanged,
  Hurt,
  Spawned,
} from '../simulation/events.js';
import { clamp, distance, type Point } from '../simulation/geometry.js';
import { CORPSE_MS } from '../simulation/settings.js';
import type { Looks } from './atlas.js';
import { PIXEL } from './batch.js';
import type { Easel } from './easel.js';

const FLASH_MS = 70;
const LUNGE_MS = 140;
const FALL_MS = 220;
/** How far a click may miss a figure, whose middle is this far above its feet. */
const PICK = { reach: 60, middle: 12 };

/** How one character looks now. */
interface Figure extends Record<Ailment, boolean> {
  readonly actor: Actor;
  readonly looks: Looks;
  readonly bornAt: number;
  /** Its health, as a share of the maximum. */
  health: number;
  hurtAt: number;
  attackedAt: number;
  diedAt: number;
}

const isChampion = ({ kind }: Actor): boolean => kind === 'hero' || kind === 'warlord';
const depth = ({ actor }: Figure): number =>
  actor.y + (isChampion(actor) ? 40 : actor.alive ? 0 : -1e5);

/** Draws the characters. It reads their places, and hears of all else from the bus. */
export class Figures {
  readonly #easel: Easel;
  readonly #figures = new Map<unknown, Figure>();

  constructor(parent: SubscriptionBag, easel: Easel) {
    this.#easel = easel;
    const of = ({ target }: { target: Actor }): Figure => this.#figures.get(target)!;
    parent
      .child(this)
      .on(Spawned, ({ target }) => this.#add(target))
      .on(HealthChanged, (event) => {
        of(event).health = event.target.health.current / event.target.health.max;
      })
      .on(Hurt, (event) => (of(event).hurtAt = easel.clock.timeMs))
      .on(Attacked, (event) => (of(event).attackedAt = easel.clock.timeMs))
      .on(AilmentChanged, (event) => (of(event)[event.ailment] = event.present))
      .on(Died, (event) => (of(event).diedAt = easel.clock.timeMs))
      .on(EntityDestroyed, ({ target }) => this.#figures.delete(target));
  }

  has(owner: unknown): owner is Actor {
    return this.#figures.has(owner);
  }

  /** The living character whose figure is nearest to a place, if any is near. */
  near({ x, y }: Point): Actor | undefined {
    const away = (actor: Actor): number => distance(actor, { x, y: y + PICK.middle });
    return Array.from(this.#figures.values(), ({ actor }) => actor)
      .filter((actor) => actor.alive && away(actor) < PICK.reach)
      .sort((a, b) => away(a) - away(b))[0];
  }

  draw(): void {
    const seen: Figure[] = [];
    for (const figure of this.#figures.values()) {
      if (this.#easel.camera.sees(figure.actor)) seen.push(figure);
    }
    seen.sort((a, b) => depth(a) - depth(b));
    for (const figure of seen) {
      if (figure.actor.alive) this.#drawLiving(figure);
      else this.#drawCorpse(figure);
    }
  }

  #add(actor: Actor): void {
    const { batch, clock } = this.#easel;
    this.#figures.set(actor, {
      actor,
      looks: batch.atlas.characters[actor.team][actor.kind],
      // The first army is there from the start, and does not fade in.
      bornAt: clock.timeMs || -Infinity,
      health: 1,
      hurtAt: -Infinity,
      attackedAt: -Infinity,
      diedAt: Infinity,
      burning: false,
      poisoned: false,
      frozen: false,
    });
  }

  #drawLiving(figure: Figure): void {
    const { batch, clock, calm } = this.#easel;
    const { actor, looks, frozen } = figure;
    const { x, y, facing } = actor;
    const now = clock.timeMs;
    const scale = isChampion(actor) ? PIXEL * 1.5 : PIXEL;
    const top = y - looks.plain.height * scale;
    const still = frozen || calm.matches;
    const lunge = still ? 0 : Math.max(0, 1 - (now - figure.attackedAt) / LUNGE_MS);
    const hop = still ? 0 : Math.abs(Math.sin((x + y) / 9)) * 2.5;
    const flashing = now - figure.hurtAt < FLASH_MS && !calm.matches && !isChampion(actor);

    if (isChampion(actor)) {
      const tint = actor.kind === 'hero' ? 0xffd84d : 0xff3030;
      batch.stretch(batch.atlas.ring, x, y - 3, 68, 34, tint);
      batch.put(batch.atlas.glyphs.pointer, x, top - 18, tint);
    }
    const look = flashing ? looks.hit : frozen ? looks.frozen : looks.plain;
    const alpha = Math.min(1, (now - figure.bornAt) / 300);
    const body = batch.put(look, x + facing * lunge * 4, y - hop, 0xffffff, alpha);
    body.anchorY = 1;
    body.scaleX = scale * facing;
    body.scaleY = scale;
    body.rotation = facing * lunge * 0.25;

    if (figure.burning) batch.put(batch.atlas.glyphs.flame, x + 5, top + 8 - hop, 0xff9a2e);
    if (figure.health !== 1 || isChampion(actor)) this.#drawBar(figure, top - 3);
  }

  #drawBar({ actor, health, poisoned }: Figure, y: number): void {
    const { batch } = this.#easel;
    const [width, height] = isChampion(actor) ? [46, 5] : [16, 2];
    const filled = width * Math.min(1, health);
    const color = poisoned ? 0xc77dff : health > 0.35 ? 0x8df06a : 0xffc53d;
    batch.stretch(batch.atlas.pixel, actor.x, y, width + 2, height + 2, 0x15131c);
    batch.stretch(batch.atlas.pixel, actor.x - (width - filled) / 2, y, filled, height, color);
    if (health <= 1) return;
    const bonus = width * (health - 1);
    batch.stretch(batch.atlas.pixel, actor.x + (width - bonus) / 2, y, bonus, height, 0xffd84d);
  }

  #drawCorpse({ actor, looks, diedAt }: Figure): void {
    const { batch, clock, calm } = this.#easel;
    const age = clock.timeMs - diedAt;
    const alpha = clamp(2 * (1 - age / CORPSE_MS), 0, 1);
    const body = batch.put(looks.dead, actor.x, actor.y - 4, 0xffffff, alpha);
    body.anchorY = 0.8;
    body.scaleX *= actor.facing;
    body.rotation = -actor.facing * (calm.matches ? 1 : Math.min(1, age / FALL_MS)) * (Math.PI / 2);
  }
}
