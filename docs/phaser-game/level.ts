import { Destroyed, type SubscriptionBag } from 'knell';
import { bagFor } from 'knell/phaser';
import { after, all, own, script, sleep, until, type Wait } from 'knell/time';
import * as Phaser from 'phaser';
import { HEIGHT, WIDTH } from './art.js';
import type { DialogContent } from './dialog.js';
import * as events from './events.js';
import { bus } from './events.js';
import { Hero } from './hero.js';
import { Slime } from './slime.js';

export class Level extends Phaser.Scene {
  /** The parent bag of everything that a hit-stop freezes. */
  world!: SubscriptionBag<this>;
  score = 0;

  create({ isFirstRun = false }): void {
    this.add.image(0, 0, 'meadow').setOrigin(0);
    this.setScore(0);
    const bag = bagFor(this, bus)
      .on(events.Wounded, this.hitStop)
      .on(events.Wounded, this.splash)
      .on(events.SlimeDied, () => this.setScore(this.score + 10))
      .on(events.PauseRequested, () => this.openDialog('Paused', '', 'Resume', 'Restart'))
      .on(events.HeroDied, () => this.openDialog('Game over', `Score: ${this.score}`, 'Restart'));

    // The scene's bag is paused while a dialog is open. An independent child still receives events.
    bag
      .child(this, { independent: true })
      .on(events.ResumeRequested, () => this.scene.resume())
      .on(events.RestartRequested, () => this.scene.restart({ isFirstRun: false }));

    this.world = bag.child();
    script(this.world, this.playWaves);
    this.scene.launch('hud');
    if (isFirstRun) this.openDialog('Slime Meadow', 'Tap to dash through the slimes.', 'Play');
  }

  *playWaves(): Wait {
    const hero = new Hero(this, this.world);
    const enemies = this.world.child();
    const edge = new Phaser.Geom.Ellipse(WIDTH / 2, HEIGHT / 2 + 20, WIDTH - 70, HEIGHT - 110);
    for (let wave = 1; ; wave++) {
      bus.retain(new events.WaveStarted({ wave }));
      enemies.timeScale = 0.9 + wave * 0.1;
      yield* sleep(600);
      const slimes = edge.getPoints(wave + 2).map(({ x, y }) => new Slime(hero, enemies, x, y));
      yield* all(slimes.map((target) => until(Destroyed, { target })));
    }
  }

  /** Freezes the world briefly. The timer is outside the world, and a new hit restarts it. */
  hitStop(): void {
    this.world.timeScale = 0;
    after(bagFor(this, bus).renew('hit-stop'), 70, () => (this.world.timeScale = 1));
  }

  splash({ x, y, color }: events.Wounded): void {
    for (const to of new Phaser.Geom.Circle(x, y, 60).getPoints(8)) {
      const drop = this.add.circle(x, y, 8, color).setDepth(3);
      const flight = { targets: drop, x: to.x, y: to.y, scale: 0, duration: 400, ease: 'Quad' };
      const tween = this.tweens.add({ ...flight, onComplete: () => drop.destroy() });
      own(bagFor(drop, this.world), tween);
    }
  }

  setScore(score: number): void {
    this.score = score;
    bus.retain(new events.ScoreChanged({ score }));
  }

  openDialog(title: string, text: string, ...choices: DialogContent['choices']): void {
    this.scene.pause().launch('dialog', { title, text, choices } satisfies DialogContent);
  }
}
