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

/** What a round needs from `Arena`. It is an interface because `Arena` imports the rounds. */
export interface RoundHost extends Entity {
  readonly app: Application;
  readonly atlas: Atlas;
  readonly lessonPanel: LessonPanel;
  readonly loop: GameLoop;
  readonly inputEmitter: InputEmitter;
  restart(changes: Partial<Settings>): void;
}

/** One battle together with its view and its HUD. Destroying the round destroys all of them. */
export class Round extends Entity {
  readonly view: BattleView;

  constructor(parent: Entity, { app, atlas, lessonPanel }: RoundHost, settings: Settings) {
    super(parent);
    const world = new World(this, settings);
    // Create the view and the minimap before the battle starts, because they find out about each
    // character from its `Spawned` event.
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
