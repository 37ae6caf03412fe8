import { Entity } from 'knell';
import type { Application } from 'pixi.js';
import type { Board } from './lessons/board.js';
import { Teacher } from './lessons/teacher.js';
import type { Loop } from './loop.js';
import { startBattle } from './simulation/battle.js';
import { nextSeed, type Settings } from './simulation/settings.js';
import { World } from './simulation/world/world.js';
import { Cards } from './ui/cards.js';
import { DeathScreen } from './ui/death-screen.js';
import { Hud } from './ui/hud.js';
import { KillFeed } from './ui/kill-feed.js';
import { Minimap } from './ui/minimap.js';
import type { Atlas } from './view/atlas.js';
import { BattleView } from './view/battle-view.js';
import type { Camera } from './view/camera.js';

/** What a round needs of the arena that it is played in. */
export interface Venue extends Entity {
  readonly app: Application;
  readonly atlas: Atlas;
  readonly board: Board;
  readonly loop: Loop;
  readonly settings: Settings;
  restart(changes: Partial<Settings>): void;
}

/** One battle, with its picture and its HUD. One `destroy` ends it all. */
export class Round extends Entity {
  readonly camera: Camera;

  constructor(venue: Venue) {
    super(venue);
    const { app, atlas, loop, settings } = venue;
    const world = new World(this, settings);
    // These two learn of each character from `Spawned`, so they come before the battle starts.
    const view = app.stage.addChild(new BattleView(this.subscriptions, world, atlas));
    this.subscriptions.add(() => view.destroy({ children: true }));
    this.camera = view.camera;
    new Minimap(this, world.field);
    startBattle(world, settings);
    new Hud(this, world.field);
    new KillFeed(this);
    new Teacher(this, venue.board);
    new Cards(this, (choosing) => loop.hold('choosing', choosing));
    new DeathScreen(this, () => venue.restart({ seed: nextSeed(settings.seed) }));
  }
}
