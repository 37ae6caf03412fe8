import type { SubscriptionBag } from 'knell';
import type { Texture } from 'pixi.js';
import {
  Blocked,
  type Burst,
  Died,
  Dodged,
  Explosion,
  Frost,
  Healed,
  Hurt,
  Impact,
  Slam,
  Whirl,
} from '../simulation/events.js';
import type { Point } from '../simulation/geometry.js';
import type { Easel } from './easel.js';

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;

/** Short animations, of which only so many run at once. */
class Layer {
  readonly #limit: number;
  #running: { start: number; ms: number; draw: (progress: number) => void }[] = [];

  constructor(limit: number) {
    this.#limit = limit;
  }

  add(start: number, ms: number, draw: (progress: number) => void): void {
    if (this.#running.length < this.#limit) this.#running.push({ start, ms, draw });
  }

  draw(now: number): void {
    this.#running = this.#running.filter(({ start, ms }) => now - start < ms);
    for (const { start, ms, draw } of this.#running) draw((now - start) / ms);
  }
}

/** Draws blasts, damage numbers and other signs of what has just happened in view. */
export class Effects {
  readonly #easel: Easel;
  readonly #scorches = new Layer(60);
  readonly #blasts = new Layer(50);
  readonly #signs = new Layer(120);
  readonly #numbers = new Layer(24);

  constructor(parent: SubscriptionBag, easel: Easel) {
    this.#easel = easel;
    const { skull, cross, shield, dodged } = easel.batch.atlas.glyphs;
    parent
      .child<Effects>(this)
      .on(Explosion, this.onExplosion)
      .on(Frost, (frost) => this.#blast(frost, 0xa8ecff, 600))
      .on(Impact, (impact) => this.#blast(impact, 0xd8c49a, 350))
      .on(Whirl, (whirl) => this.#blast(whirl, 0xffffff, 160))
      .on(Slam, (slam) => this.#blast(slam, 0xffe0c0, 300))
      .on(Dodged, ({ target }) => this.#sign(target, dodged, 0xffd84d, 900))
      .on(Hurt, this.onHurt, {
        filter: ({ target, strike }) => target.kind === 'hero' || strike.source.kind === 'hero',
      })
      .on(Died, ({ target }) => this.#sign(target, skull, 0xffffff, 700))
      .on(Healed, ({ target }) => this.#sign(target, cross, 0x7df08a, 400))
      .on(Blocked, ({ target }) => this.#sign(target, shield, 0xaebccd, 160));
  }

  drawBelow(): void {
    this.#scorches.draw(this.#easel.clock.timeMs);
  }

  drawAbove(): void {
    for (const layer of [this.#blasts, this.#signs, this.#numbers]) {
      layer.draw(this.#easel.clock.timeMs);
    }
  }

  private onExplosion(explosion: Explosion): void {
    const { batch, camera, clock, calm } = this.#easel;
    const { at, radius } = explosion;
    if (!camera.sees(at, radius)) return;
    if (!calm.matches && radius > 100) camera.shake(14);
    this.#blast(explosion, 0xff9a2e, 450);
    this.#scorches.add(clock.timeMs, 2500, (progress) => {
      batch.stretch(
        batch.atlas.disc,
        at.x,
        at.y,
        radius,
        radius * 0.7,
        0x1c1410,
        0.35 * (1 - progress),
      );
    });
    if (calm.matches) return;
    this.#blasts.add(clock.timeMs, 380, (progress) => {
      const size = radius * (1 - progress * progress);
      const y = at.y - progress * 24;
      batch.stretch(batch.atlas.disc, at.x, y, size, size, 0xff6a1f, 0.8);
      batch.stretch(batch.atlas.disc, at.x, y, size * 0.62, size * 0.62, 0xffe27a, 0.9);
    });
  }

  private onHurt({ target, strike }: Hurt): void {
    const { batch, camera, clock, calm } = this.#easel;
    if (!camera.sees(target)) return;
    if (!calm.matches && strike.cause === 'slam') camera.shake(26);
    const digits = Array.from(String(Math.round(strike.amount)), Number) as Digit[];
    const tint = target.kind === 'hero' ? 0xff8a80 : 0xffe9a0;
    const [x, y] = [target.x - digits.length * 4 + (Math.random() - 0.5) * 30, target.y - 40];
    this.#numbers.add(clock.timeMs, 650, (progress) => {
      const rise = calm.matches ? 0 : Math.sqrt(progress) * 28;
      digits.forEach((digit, index) => {
        batch.put(
          batch.atlas.glyphs[digit],
          x + index * 8,
          y - rise,
          tint,
          Math.min(1, 3 - 3 * progress),
        );
      });
    });
  }

  #blast({ at, radius }: Burst, tint: number, ms: number): void {
    const { batch, camera, clock, calm } = this.#easel;
    if (!camera.sees(at, radius)) return;
    this.#blasts.add(clock.timeMs, ms, (progress) => {
      const size = radius * 2 * (calm.matches ? 1 : 1 - (1 - progress) ** 3);
      batch.stretch(batch.atlas.ring, at.x, at.y, size, size, tint, 1 - progress);
    });
  }

  #sign(at: Point, glyph: Texture, tint: number, ms: number): void {
    const { batch, camera, clock, calm } = this.#easel;
    if (!camera.sees(at)) return;
    const { x, y } = at;
    this.#signs.add(clock.timeMs, ms, (progress) => {
      const rise = calm.matches ? 0 : (progress * ms) / 30;
      batch.put(glyph, x, y - 16 - rise, tint, Math.min(1, 2 - 2 * progress));
    });
  }
}
