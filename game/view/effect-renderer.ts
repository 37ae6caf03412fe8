import type { SubscriptionBag } from 'knell';
import type { Texture } from 'pixi.js';
import {
  type AreaEffect,
  Blocked,
  BoulderImpact,
  Died,
  Dodged,
  Explosion,
  Frost,
  Healed,
  Hurt,
  Slam,
  WhirlwindAttack,
} from '../simulation/events.js';
import type { Point } from '../simulation/geometry.js';
import type { DrawContext } from './draw-context.js';

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;

/**
 * A list of short animations with a maximum length. While it is full, new animations are dropped.
 */
class AnimationLayer {
  readonly #limit: number;
  #running: { startMs: number; durationMs: number; draw: (progress: number) => void }[] = [];

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** Adds an animation. `draw` is called in each frame with its progress, from 0 to 1. */
  add(startMs: number, durationMs: number, draw: (progress: number) => void): void {
    if (this.#running.length < this.#limit) this.#running.push({ startMs, durationMs, draw });
  }

  draw(now: number): void {
    this.#running = this.#running.filter(({ startMs, durationMs }) => now - startMs < durationMs);
    for (const { startMs, durationMs, draw } of this.#running) draw((now - startMs) / durationMs);
  }
}

/**
 * Draws short animations for the events that happen on screen: blasts, icons and damage numbers.
 */
export class EffectRenderer {
  readonly #context: DrawContext;
  readonly #scorchMarks = new AnimationLayer(60);
  readonly #blasts = new AnimationLayer(50);
  readonly #icons = new AnimationLayer(120);
  readonly #damageNumbers = new AnimationLayer(24);

  constructor(parent: SubscriptionBag, context: DrawContext) {
    this.#context = context;
    const { skull, cross, shield, dodged } = context.batch.atlas.glyphs;
    parent
      .child<EffectRenderer>(this)
      .on(Explosion, this.onExplosion)
      .on(Frost, (frost) => this.#addBlast(frost, 0xa8ecff, 600))
      .on(BoulderImpact, (impact) => this.#addBlast(impact, 0xd8c49a, 350))
      .on(WhirlwindAttack, (attack) => this.#addBlast(attack, 0xffffff, 160))
      .on(Slam, (slam) => this.#addBlast(slam, 0xffe0c0, 300))
      .on(Dodged, ({ target }) => this.#addIcon(target, dodged, 0xffd84d, 900))
      .on(Hurt, this.onHurt, {
        filter: ({ target, strike }) => target.kind === 'hero' || strike.source.kind === 'hero',
      })
      .on(Died, ({ target }) => this.#addIcon(target, skull, 0xffffff, 700))
      .on(Healed, ({ target }) => this.#addIcon(target, cross, 0x7df08a, 400))
      .on(Blocked, ({ target }) => this.#addIcon(target, shield, 0xaebccd, 160));
  }

  /** Draws the effects that lie under the characters. */
  drawBelow(): void {
    this.#scorchMarks.draw(this.#context.effectClock.timeMs);
  }

  /** Draws the effects that cover the characters. */
  drawAbove(): void {
    for (const layer of [this.#blasts, this.#icons, this.#damageNumbers]) {
      layer.draw(this.#context.effectClock.timeMs);
    }
  }

  /**
   * Shows an expanding ring, a scorch mark and a flame. A large explosion also shakes the camera.
   */
  private onExplosion(explosion: Explosion): void {
    const { batch, camera, effectClock, reducedMotion } = this.#context;
    const { center, radius } = explosion;
    if (!camera.isVisible(center, radius)) return;
    if (!reducedMotion.matches && radius > 100) camera.shake(14);
    this.#addBlast(explosion, 0xff9a2e, 450);
    this.#scorchMarks.add(effectClock.timeMs, 2500, (progress) => {
      batch.addStretched(
        batch.atlas.disc,
        center.x,
        center.y,
        radius,
        radius * 0.7,
        0x1c1410,
        0.35 * (1 - progress),
      );
    });
    if (reducedMotion.matches) return;
    this.#blasts.add(effectClock.timeMs, 380, (progress) => {
      const size = radius * (1 - progress * progress);
      const y = center.y - progress * 24;
      batch.addStretched(batch.atlas.disc, center.x, y, size, size, 0xff6a1f, 0.8);
      batch.addStretched(batch.atlas.disc, center.x, y, size * 0.62, size * 0.62, 0xffe27a, 0.9);
    });
  }

  /** Shows the damage as a number that rises and fades out. */
  private onHurt({ target, strike }: Hurt): void {
    const { batch, camera, effectClock, reducedMotion } = this.#context;
    if (!camera.isVisible(target)) return;
    if (!reducedMotion.matches && strike.cause === 'slam') camera.shake(26);
    const digits = Array.from(String(Math.round(strike.amount)), Number) as Digit[];
    const tint = target.kind === 'hero' ? 0xff8a80 : 0xffe9a0;
    const [x, y] = [target.x - digits.length * 4 + (Math.random() - 0.5) * 30, target.y - 40];
    this.#damageNumbers.add(effectClock.timeMs, 650, (progress) => {
      const rise = reducedMotion.matches ? 0 : Math.sqrt(progress) * 28;
      digits.forEach((digit, index) => {
        batch.add(
          batch.atlas.glyphs[digit],
          x + index * 8,
          y - rise,
          tint,
          Math.min(1, 3 - 3 * progress),
        );
      });
    });
  }

  /** Shows a ring that expands to the size of an area effect and fades out. */
  #addBlast({ center, radius }: AreaEffect, tint: number, durationMs: number): void {
    const { batch, camera, effectClock, reducedMotion } = this.#context;
    if (!camera.isVisible(center, radius)) return;
    this.#blasts.add(effectClock.timeMs, durationMs, (progress) => {
      const size = radius * 2 * (reducedMotion.matches ? 1 : 1 - (1 - progress) ** 3);
      batch.addStretched(batch.atlas.ring, center.x, center.y, size, size, tint, 1 - progress);
    });
  }

  /** Shows an icon that rises from a position and fades out. */
  #addIcon(position: Point, glyph: Texture, tint: number, durationMs: number): void {
    const { batch, camera, effectClock, reducedMotion } = this.#context;
    if (!camera.isVisible(position)) return;
    const { x, y } = position;
    this.#icons.add(effectClock.timeMs, durationMs, (progress) => {
      const rise = reducedMotion.matches ? 0 : (progress * durationMs) / 30;
      batch.add(glyph, x, y - 16 - rise, tint, Math.min(1, 2 - 2 * progress));
    });
  }
}
