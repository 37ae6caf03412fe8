import { EntityDestroyed, type SubscriptionBag } from 'knell';
import {
  Attacked,
  Died,
  HealthChanged,
  Hurt,
  type ReadonlyCharacter,
  Spawned,
  StatusEffectChanged,
  type StatusEffectKind,
} from '../simulation/events.js';
import { clamp, distance, type Point } from '../simulation/geometry.js';
import { CORPSE_MS } from '../simulation/settings.js';
import type { CharacterTextures } from './atlas.js';
import type { DrawContext } from './draw-context.js';
import { PIXEL_SIZE } from './sprite-batch.js';

const FLASH_MS = 70;
const LUNGE_MS = 140;
const FALL_MS = 220;
/**
 * A click selects a character within `radius` of the sprite's center. That center is `centerHeight`
 * above the character's position, which is at its feet.
 */
const PICK = { radius: 60, centerHeight: 12 };

/** The drawing state of one character. The times are game time in milliseconds. */
interface CharacterSprite extends Record<StatusEffectKind, boolean> {
  readonly character: ReadonlyCharacter;
  readonly textures: CharacterTextures;
  readonly spawnedAt: number;
  /** The character's health, as a fraction of its maximum. */
  health: number;
  hurtAt: number;
  attackedAt: number;
  diedAt: number;
  /** When the character started to fall over, on the effect clock. */
  fellAt: number;
}

const isHeroOrWarlord = ({ kind }: ReadonlyCharacter): boolean =>
  kind === 'hero' || kind === 'warlord';
/** Returns a sprite's depth. A sprite with a higher value is drawn on top. */
function drawOrder({ character }: CharacterSprite): number {
  // The player must always be able to see the hero.
  if (character.kind === 'hero') return Number.MAX_VALUE;
  // Corpses lie under all living characters.
  if (!character.alive) return character.y - 1e5;
  // A warlord also covers the soldiers that stand just in front of it.
  return character.kind === 'warlord' ? character.y + 40 : character.y;
}

/**
 * Draws the characters. It reads their positions directly, and gets all other changes from events.
 */
export class CharacterRenderer {
  readonly #context: DrawContext;
  readonly #sprites = new Map<unknown, CharacterSprite>();

  constructor(parent: SubscriptionBag, context: DrawContext) {
    this.#context = context;
    const spriteOf = ({ target }: { target: ReadonlyCharacter }): CharacterSprite =>
      this.#sprites.get(target)!;
    parent
      .child(this)
      .on(Spawned, ({ target }) => this.#add(target))
      .on(HealthChanged, (event) => {
        spriteOf(event).health = event.target.health.current / event.target.health.max;
      })
      .on(Hurt, (event) => (spriteOf(event).hurtAt = context.world.timeMs))
      .on(Attacked, (event) => (spriteOf(event).attackedAt = context.world.timeMs))
      .on(StatusEffectChanged, (event) => (spriteOf(event)[event.effect] = event.active))
      .on(Died, (event) => {
        spriteOf(event).diedAt = context.world.timeMs;
        spriteOf(event).fellAt = context.effectClock.timeMs;
      })
      .on(EntityDestroyed, ({ target }) => this.#sprites.delete(target));
  }

  /** Returns whether `owner` is one of this battle's characters. */
  has(owner: unknown): owner is ReadonlyCharacter {
    return this.#sprites.has(owner);
  }

  /** Returns the living character whose sprite is nearest to a position, if one is near enough. */
  findNear({ x, y }: Point): ReadonlyCharacter | undefined {
    const distanceTo = (character: ReadonlyCharacter): number =>
      distance(character, { x, y: y + PICK.centerHeight });
    return Array.from(this.#sprites.values(), ({ character }) => character)
      .filter((character) => character.alive && distanceTo(character) < PICK.radius)
      .sort((a, b) => distanceTo(a) - distanceTo(b))[0];
  }

  draw(): void {
    const visible: CharacterSprite[] = [];
    for (const sprite of this.#sprites.values()) {
      if (this.#context.camera.isVisible(sprite.character)) visible.push(sprite);
    }
    visible.sort((a, b) => drawOrder(a) - drawOrder(b));
    for (const sprite of visible) {
      if (sprite.character.alive) this.#drawLiving(sprite);
      else this.#drawCorpse(sprite);
    }
  }

  #add(character: ReadonlyCharacter): void {
    const { batch, world } = this.#context;
    this.#sprites.set(character, {
      character,
      textures: batch.atlas.characters[character.team][character.kind],
      // The characters that exist at the start of the battle do not fade in.
      spawnedAt: world.timeMs || -Infinity,
      health: 1,
      hurtAt: -Infinity,
      attackedAt: -Infinity,
      diedAt: Infinity,
      fellAt: Infinity,
      burning: false,
      poisoned: false,
      frozen: false,
    });
  }

  #drawLiving(sprite: CharacterSprite): void {
    const { batch, world, reducedMotion } = this.#context;
    const { character, textures, frozen } = sprite;
    const { x, y, facing } = character;
    const now = world.timeMs;
    const scale = isHeroOrWarlord(character) ? PIXEL_SIZE * 1.5 : PIXEL_SIZE;
    const top = y - textures.plain.height * scale;
    const motionless = frozen || reducedMotion.matches;
    const lunge = motionless ? 0 : Math.max(0, 1 - (now - sprite.attackedAt) / LUNGE_MS);
    const hop = motionless ? 0 : Math.abs(Math.sin((x + y) / 9)) * 2.5;
    const flashing =
      now - sprite.hurtAt < FLASH_MS && !reducedMotion.matches && !isHeroOrWarlord(character);

    if (isHeroOrWarlord(character)) {
      const tint = character.kind === 'hero' ? 0xffd84d : 0xff3030;
      batch.addStretched(batch.atlas.ring, x, y - 3, 68, 34, tint);
      batch.add(batch.atlas.glyphs.pointer, x, top - 18, tint);
    }
    const texture = flashing ? textures.hit : frozen ? textures.frozen : textures.plain;
    const alpha = Math.min(1, (now - sprite.spawnedAt) / 300);
    const body = batch.add(texture, x + facing * lunge * 4, y - hop, 0xffffff, alpha);
    body.anchorY = 1;
    body.scaleX = scale * facing;
    body.scaleY = scale;
    body.rotation = facing * lunge * 0.25;

    if (sprite.burning) batch.add(batch.atlas.glyphs.flame, x + 5, top + 8 - hop, 0xff9a2e);
    if (sprite.health !== 1 || isHeroOrWarlord(character)) this.#drawHealthBar(sprite, top - 3);
  }

  /** Draws a health bar. It is purple during poison, and health above the maximum is gold. */
  #drawHealthBar({ character, health, poisoned }: CharacterSprite, y: number): void {
    const { batch } = this.#context;
    const [width, height] = isHeroOrWarlord(character) ? [46, 5] : [16, 2];
    const filled = width * Math.min(1, health);
    const color = poisoned ? 0xc77dff : health > 0.35 ? 0x8df06a : 0xffc53d;
    batch.addStretched(batch.atlas.pixel, character.x, y, width + 2, height + 2, 0x15131c);
    batch.addStretched(
      batch.atlas.pixel,
      character.x - (width - filled) / 2,
      y,
      filled,
      height,
      color,
    );
    if (health <= 1) return;
    const bonus = width * (health - 1);
    batch.addStretched(
      batch.atlas.pixel,
      character.x + (width - bonus) / 2,
      y,
      bonus,
      height,
      0xffd84d,
    );
  }

  /**
   * Draws a dead character, which falls over and then fades out. Slow motion applies only to the
   * fall, because the fade must be complete when the battle removes the character.
   */
  #drawCorpse({ character, textures, diedAt, fellAt }: CharacterSprite): void {
    const { batch, world, effectClock, reducedMotion } = this.#context;
    const age = world.timeMs - diedAt;
    const fall = reducedMotion.matches ? 1 : Math.min(1, (effectClock.timeMs - fellAt) / FALL_MS);
    const alpha = clamp(2 * (1 - age / CORPSE_MS), 0, 1);
    const body = batch.add(textures.dead, character.x, character.y - 4, 0xffffff, alpha);
    body.anchorY = 0.8;
    body.scaleX *= character.facing;
    body.rotation = -character.facing * fall * (Math.PI / 2);
  }
}
