import { Entity } from 'knell';
import type { Application } from 'pixi.js';
import type { GameLoop } from './game-loop.js';
import type { LessonPanel } from './lessons/lesson-panel.js';
import { LessonTrigger } from './lessons/lesson-trigger.js';
import { startBattle } from './simulation/battle.js';
import { UpgradesOffered } from './simulation/player/state-events.js';
import type { Settings } from './simulation/settings.js';
import { World } from './simulation/world/world.js';
import { Hud } from './ui/hud.js';
import type { InputEmitter } from './ui/input-emitter.js';
import { KillFeed } from './ui/kill-feed.js';
import { Minimap } from './ui/minimap.js';
import { showOwnedUpgrades } from './ui/upgrade-cards.js';
import type { Atlas } from './view/atlas.js';
import { BattleView } from './view/battle-view.js';

/** What a round needs of the arena that it is played in. */
export interface RoundHost extends Entity {
  readonly app: Application;
  readonly atlas: Atlas;
  readonly lessonPanel: LessonPanel;
  readonly loop: GameLoop;
  readonly inputEmitter: InputEmitter;
  restart(changes: Partial<Settings>): void;
}

/** One battle, with its picture and its HUD. One `destroy` ends it all. */
export class Round extends Entity {
  readonly view: BattleView;

  constructor(parent: Entity, { app, atlas, lessonPanel }: RoundHost, settings: Settings) {
    super(parent);
    const world = new World(this, settings);
    // These two learn of each character from `Spawned`, so they come before the battle starts.
    this.view = app.stage.addChild(new BattleView(this.subscriptions, world, atlas));
    this.subscriptions.add(() => this.view.destroy({ children: true }));
    new Minimap(this, world.field);
    startBattle(world, settings);
    new Hud(this, world.field);
    new KillFeed(this);
    new LessonTrigger(this, lessonPanel);
    this.subscriptions.on(UpgradesOffered, showOwnedUpgrades, { replay: true });
  }
}
