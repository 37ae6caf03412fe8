import { type SubscriptionBag, Tick } from 'knell';
import { bagFor } from 'knell/phaser';
import { after, own, script } from 'knell/time';
import * as Phaser from 'phaser';
import { Bite, bus, Slash, SlimeDied, Wounded } from './events.js';
import type { Hero } from './hero.js';

/** Each state is a child bag. Starting a state ends everything that the previous one started. */
export class Slime extends Phaser.GameObjects.Image {
  readonly hero: Hero;
  health = 2;

  constructor(hero: Hero, x: number, y: number) {
    super(hero.scene, x, y, 'slime');
    this.setScale(0);
    this.hero = hero;
    script(bagFor(this).renew('state'), async ({ wait }) => {
      await wait(this.tween({ scale: 1, delay: Math.random() * 600, duration: 400, ease: 'Back' }));
      this.chase();
    });
  }

  chase(): void {
    const state = this.startVulnerableState('slime').on(Tick, ({ deltaMs }) => {
      const { x, y } = this.stepTowardHero(deltaMs * 0.06);
      this.setPosition(x, y);
      if (Phaser.Math.Distance.BetweenPoints(this, this.hero) < 120) this.attack();
    });
    // A tween follows its target by itself. This one needs `own`, because it ends with the state.
    own(state, this.tween({ scaleX: 1.12, scaleY: 0.88, duration: 260, yoyo: true, repeat: -1 }));
  }

  attack(): void {
    const landing = this.stepTowardHero(150);
    script(this.startVulnerableState('angry-slime'), async ({ wait }) => {
      await wait(this.tween({ scaleX: 1.35, scaleY: 0.65, duration: 500 }));
      this.leap(landing);
    });
  }

  /** This state does not subscribe to `Slash`, so the hero must dodge. */
  leap(landing: { x: number; y: number }): void {
    script(bagFor(this).renew('state'), async ({ wait, bag }) => {
      bag.on(Tick, () => bus.emit(new Bite({ x: this.x, y: this.y })));
      await wait(this.tween({ ...landing, scaleX: 1, scaleY: 1, duration: 320, ease: 'Sine' }));
      after(this.startVulnerableState('slime'), 600, this.chase);
    });
  }

  hurt(): void {
    this.setTexture('hurt-slime').setScale(1);
    this.health--;
    script(bagFor(this).renew('state'), async ({ wait }) => {
      await wait(this.tween({ ...this.stepTowardHero(-70), duration: 300, ease: 'Cubic' }));
      if (this.health > 0) return this.chase();
      bus.emit(new SlimeDied());
      await wait(this.tween({ scaleX: 1.8, scaleY: 0, alpha: 0, duration: 200 }));
      this.destroy();
    });
    bus.emit(new Wounded({ x: this.x, y: this.y, color: 0x8fe3ff }));
  }

  startVulnerableState(texture: string): SubscriptionBag<this> {
    this.setTexture(texture);
    return bagFor(this)
      .renew('state')
      .on(Slash, this.hurt, {
        filter: (slash) => Phaser.Math.Distance.BetweenPoints(slash, this) < 44,
      });
  }

  tween(config: Omit<Phaser.Types.Tweens.TweenBuilderConfig, 'targets'>): Phaser.Tweens.Tween {
    return this.scene.tweens.add({ targets: this, ...config });
  }

  stepTowardHero(distance: number): { x: number; y: number } {
    const angle = Phaser.Math.Angle.BetweenPoints(this, this.hero);
    return { x: this.x + Math.cos(angle) * distance, y: this.y + Math.sin(angle) * distance };
  }
}
