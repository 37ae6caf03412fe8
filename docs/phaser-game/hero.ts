import { Tick } from 'knell';
import { bagFor } from 'knell/phaser';
import { script } from 'knell/time';
import * as Phaser from 'phaser';
import { HEIGHT, WIDTH } from './art.js';
import { Bite, bus, HeartsChanged, HeroDied, Slash, Wounded } from './events.js';

export class Hero extends Phaser.GameObjects.Image {
  hearts = 3;

  constructor(scene: Phaser.Scene) {
    super(scene, WIDTH / 2, HEIGHT / 2, 'hero');
    bagFor(this).listen(scene.input, 'pointerdown', this.dash);
    bus.retain(new HeartsChanged({ hearts: this.hearts }));
    this.becomeVulnerable();
  }

  /** A new dash replaces the previous one, with its tween and its `Tick` handler. */
  dash(pointer: Phaser.Input.Pointer): void {
    const step = new Phaser.Math.Vector2(pointer).subtract(this).limit(190);
    const to = { x: this.x + step.x, y: Math.max(this.y + step.y, 90) };
    this.setFlipX(step.x < 0);
    script(bagFor(this).renew('dash'), async ({ wait, bag }) => {
      bag.on(Tick, this.slash);
      await wait(this.scene.tweens.add({ targets: this, ...to, duration: 240, ease: 'Quad' }));
    });
  }

  slash(): void {
    const trail = this.scene.add.circle(this.x, this.y, 20, 0xffffff, 0.25);
    this.displayList.add(trail);
    const fade = { targets: trail, scale: 0, duration: 220, onComplete: () => trail.destroy() };
    this.scene.tweens.add(fade);
    bus.emit(new Slash({ x: this.x, y: this.y }));
  }

  becomeVulnerable(): void {
    const filter = (bite: Bite): boolean => Phaser.Math.Distance.BetweenPoints(bite, this) < 30;
    bagFor(this).renew('state').on(Bite, this.hurt, { filter });
  }

  /** This state does not subscribe to `Bite`, so the hero is safe while it blinks. */
  hurt(): void {
    bus.retain(new HeartsChanged({ hearts: --this.hearts }));
    bus.emit(new Wounded({ x: this.x, y: this.y, color: 0xff6b81 }));
    if (this.hearts === 0) return this.die();
    script(bagFor(this).renew('state'), async ({ wait }) => {
      const blink = { targets: this, alpha: 0.2, duration: 100, yoyo: true, repeat: 5 };
      await wait(this.scene.tweens.add(blink));
      this.becomeVulnerable();
    });
  }

  die(): void {
    bagFor(this).clear(); // This removes the input listener.
    bagFor(this).renew('dash'); // This ends the current dash.
    script(bagFor(this).renew('state'), async ({ wait }) => {
      await wait(this.scene.tweens.add({ targets: this, angle: 450, duration: 700 }));
      bus.emit(new HeroDied());
    });
  }
}
