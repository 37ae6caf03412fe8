import { Entity } from 'knell';
import type { Application } from 'pixi.js';
import type { Board } from './lessons/board.js';
import { Teacher } from './lessons/teacher.js';
import type { Loop } from './loop.js';
import { startBattle } from './simulation/battle.js';
import { Offered } from './simulation/player/status.js';
import type { Settings } from './simulation/settings.js';
import { World } from './simulation/world/world.js';
import { showOwned } from './ui/cards.js';
import type { Commands } from './ui/commands.js';
import { Hud } from './ui/hud.js';
import { KillFeed } from './ui/kill-feed.js';
import { Minimap } from './ui/minimap.js';
import type { Atlas } from './view/atlas.js';
import { BattleView } from './view/battle-view.js';

/** What a round needs of the arena that it is played in. */
export interface Venue extends Entity {
  readonly app: Application;
  readonly atlas: Atlas;
  readonly board: Board;
  readonly loop: Loop;
  readonly commands: Commands;
  restart(changes: Partial<Settings>): void;
}

/** One battle, with its picture and its HUD. One `destroy` ends it all. */
export class Round extends Entity {
  readonly view: BattleView;

  constructor(parent: Entity, { app, atlas, board }: Venue, settings: Settings) {
    super(parent);
    const world = new World(this, settings);
    // These two learn of each character from `Spawned`, so they come before the battle starts.
    this.view = app.stage.addChild(new BattleView(this.subscriptions, world, atlas));
    this.subscriptions.add(() => this.view.destroy({ children: true }));
    new Minimap(this, world.field);
    startBattle(world, settings);
    new Hud(this, world.field);
    new KillFeed(this);
    new Teacher(this, board);
    this.subscriptions.on(Offered, showOwned, { replay: true });
  }
}
