import { Entity } from 'knell';
import type { Application } from 'pixi.js';
import { startBattle } from './simulation/battle.js';
import { HeroDied } from './simulation/events.js';
import type { Settings } from './simulation/settings.js';
import { World } from './simulation/world/world.js';
import { DeathScreen } from './ui/death-screen.js';
import { Hud } from './ui/hud.js';
import { KillFeed } from './ui/kill-feed.js';
import { Minimap } from './ui/minimap.js';
import { Pointer } from './ui/pointer.js';
import type { Atlas } from './view/atlas.js';
import { BattleView } from './view/battle-view.js';

/** What a round needs of the arena that it is played in. */
export interface Venue extends Entity {
  readonly app: Application;
  readonly atlas: Atlas;
  readonly settings: Settings;
  restart(): void;
}

/** One battle, with its picture and its HUD. One `destroy` ends it all. */
export class Round extends Entity {
  /** A scene of its own, so that it can pause while the picture and the HUD go on. */
  readonly world: World;

  constructor(venue: Venue) {
    super(venue);
    const { app, atlas, settings } = venue;
    const world = (this.world = new World(this, settings));
    // These two learn of each character from `Spawned`, so they come before the battle starts.
    const view = app.stage.addChild(new BattleView(this.subscriptions, world, atlas));
    this.subscriptions.add(() => view.destroy({ children: true }));
    new Minimap(this, world.field);
    startBattle(world, settings);
    new Hud(this, world.field);
    new KillFeed(this);
    new Pointer(this, app.canvas, view.camera);
    this.subscriptions.once(HeroDied, () => new DeathScreen(this, () => venue.restart()));
  }
}
