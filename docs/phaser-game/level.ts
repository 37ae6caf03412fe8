import { bagFor } from 'knell/phaser';
import { pause, scaleTime, script, type ScriptScope } from 'knell/time';
import * as Phaser from 'phaser';
import { HEIGHT, WIDTH } from './art.js';
import { type Choice, Dialog } from './dialog.js';
import * as events from './events.js';
import { bus } from './events.js';
import { Hero } from './hero.js';
import { Slime } from './slime.js';

export class Level extends Phaser.Scene {
  /** Holds everything that a hit-stop or a dialog freezes. */
  world!: Phaser.GameObjects.Layer;
  score = 0;

  create({ isFirstRun = false }): void {
    this.add.image(0, 0, 'meadow').setOrigin(0);
    this.world = this.add.layer();
    this.setScore(0);

    // These handlers pause with the world, so one dialog never opens over another.
    const openMenu = (): void => this.openDialog('Paused', '', 'Resume', 'Restart');
    bagFor(this.world)
      .on(events.Wounded, () => scaleTime(this.world, 0, { forMs: 70 }))
      .on(events.Wounded, (wound) => this.splash(wound))
      .on(events.SlimeDied, () => this.setScore(this.score + 10))
      .on(events.HeroDied, () => this.openDialog('Game over', `Score: ${this.score}`, 'Restart'))
      .on(events.PauseToggled, openMenu)
      .listen(this.game.events, 'blur', openMenu);

    script(this.world, async (scope) => this.playWaves(scope));
    this.scene.launch('hud');
    if (isFirstRun) this.openDialog('Slime Meadow', 'Tap to dash through the slimes.', 'Play');
  }

  async playWaves({ wait }: ScriptScope): Promise<void> {
    const hero = new Hero(this).setDepth(2);
    const enemies = this.add.container().setDepth(1);
    this.world.add([hero, enemies]);
    const edge = new Phaser.Geom.Ellipse(WIDTH / 2, HEIGHT / 2 + 20, WIDTH - 70, HEIGHT - 110);
    for (let wave = 1; ; wave++) {
      bus.retain(new events.WaveStarted({ wave }));
      bagFor(enemies).timeScale = 0.9 + wave * 0.1;
      await wait(600);
      enemies.add(edge.getPoints(wave + 2).map(({ x, y }) => new Slime(hero, x, y)));
      await wait(() => enemies.length === 0);
    }
  }

  splash({ x, y, color }: events.Wounded): void {
    for (const to of new Phaser.Geom.Circle(x, y, 60).getPoints(8)) {
      const drop = this.add.circle(x, y, 8, color).setDepth(3);
      this.world.add(drop);
      const flight = { targets: drop, x: to.x, y: to.y, scale: 0, duration: 400, ease: 'Quad' };
      this.tweens.add({ ...flight, onComplete: () => drop.destroy() });
    }
  }

  setScore(score: number): void {
    this.score = score;
    bus.retain(new events.ScoreChanged({ score }));
  }

  openDialog(title: string, text: string, ...choices: Choice[]): void {
    pause(this.world, { while: new Dialog(this, title, text, choices) });
  }
}
