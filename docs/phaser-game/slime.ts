import { type SubscriptionBag, Tick } from 'knell';
import { bagFor } from 'knell/phaser';
import { after, own, script, type Wait, waitFor } from 'knell/time';
import * as Phaser from 'phaser';
import { Bite, bus, Slash, SlimeDied, Wounded } from './events.js';
import type { Hero } from './hero.js';

/** Each state is a child bag. Starting a state ends everything that the previous one started. */
export class Slime extends Phaser.GameObjects.Image {
  readonly bag: SubscriptionBag<this>;
  readonly hero: Hero;
  health = 2;

  constructor(hero: Hero, parent: SubscriptionBag, x: number, y: number) {
    super(hero.scene, x, y, 'slime');
    this.scene.add.existing(this).setDepth(1).setScale(0);
    this.hero = hero;
    this.bag = bagFor(this, parent);
    script(this.bag.renew('state'), function* () {
      yield* this.animate({ scale: 1, delay: Math.random() * 600, duration: 400, ease: 'Back' });
      this.chase();
    });
  }

  chase(): void {
    const state = this.startVulnerableState('slime').on(Tick, ({ deltaMs }) => {
      const { x, y } = this.stepTowardHero(deltaMs * 0.06);
      this.setPosition(x, y);
      if (Phaser.Math.Distance.BetweenPoints(this, this.hero) < 120) this.attack();
    });
    const wobble = { scaleX: 1.12, scaleY: 0.88, duration: 260, yoyo: true, repeat: -1 };
    own(state, this.scene.tweens.add({ targets: this, ...wobble }));
  }

  attack(): void {
    const landing = this.stepTowardHero(150);
    script(this.startVulnerableState('angry-slime'), function* () {
      yield* this.animate({ scaleX: 1.35, scaleY: 0.65, duration: 500 });
      this.leap(landing);
    });
  }

  /** This state does not subscribe to `Slash`, so the hero must dodge. */
  leap(landing: { x: number; y: number }): void {
    const state = this.bag.renew('state');
    state.on(Tick, () => bus.emit(new Bite({ x: this.x, y: this.y })));
    script(state, function* () {
      yield* this.animate({ ...landing, scaleX: 1, scaleY: 1, duration: 320, ease: 'Sine' });
      after(this.startVulnerableState('slime'), 600, this.chase);
    });
  }

  hurt(): void {
    this.setTexture('hurt-slime').setScale(1);
    this.health--;
    script(this.bag.renew('state'), function* () {
      yield* this.animate({ ...this.stepTowardHero(-70), duration: 300, ease: 'Cubic' });
      if (this.health > 0) return this.chase();
      bus.emit(new SlimeDied());
      yield* this.animate({ scaleX: 1.8, scaleY: 0, alpha: 0, duration: 200 });
      this.destroy();
    });
    bus.emit(new Wounded({ x: this.x, y: this.y, color: 0x8fe3ff }));
  }

  startVulnerableState(texture: string): SubscriptionBag<this> {
    this.setTexture(texture);
    return this.bag.renew('state').on(Slash, this.hurt, {
      filter: (slash) => Phaser.Math.Distance.BetweenPoints(slash, this) < 44,
    });
  }

  animate(config: Omit<Phaser.Types.Tweens.TweenBuilderConfig, 'targets'>): Wait<boolean> {
    return waitFor(this.scene.tweens.add({ targets: this, ...config }));
  }

  stepTowardHero(distance: number): { x: number; y: number } {
    const angle = Phaser.Math.Angle.BetweenPoints(this, this.hero);
    return { x: this.x + Math.cos(angle) * distance, y: this.y + Math.sin(angle) * distance };
  }
}
