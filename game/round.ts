import { Entity } from 'knell';
import type { Application } from 'pixi.js';
import type { GameLoop } from './game-loop.js';
import type { LessonPanel } from './lessons/lesson-panel.js';
import { LessonTrigger } from './lessons/lesson-trigger.js';
import { startBattle } from './simulation/battle.js';
import type { Settings } from './simulation/settings.js';
import { World } from './simulation/world/world.js';
import { Hud } from './ui/hud.js';
import type { InputEmitter } from './ui/input-emitter.js';
import { KillFeed } from './ui/kill-feed.js';
import type { LastBattle } from './ui/last-battle.js';
import { Minimap } from './ui/minimap.js';
import { showPopulation } from './ui/population.js';
import type { ProfilerPanel } from './ui/profiler-panel.js';
import type { Atlas } from './view/atlas.js';
import { BattleView } from './view/battle-view.js';
import type { Frames } from './view/frames.js';

/** What a round needs from `Arena`. It is an interface because `Arena` imports the rounds. */
export interface RoundHost extends Entity {
  readonly app: Application;
  readonly atlas: Atlas;
  readonly frames: Frames;
  readonly lastBattle: LastBattle;
  readonly lessonPanel: LessonPanel;
  readonly loop: GameLoop;
  readonly inputEmitter: InputEmitter;
  readonly profilerPanel: ProfilerPanel;
  restart(changes: Partial<Settings>): void;
}

/** One battle together with its view and its HUD. Destroying the round destroys all of them. */
export class Round extends Entity {
  readonly view: BattleView;

  constructor(parent: Entity, { app, atlas, frames, lessonPanel }: RoundHost, settings: Settings) {
    super(parent);
    const world = new World(this, settings);
    // Create the view and the minimap before the battle starts, because they find out about each
    // character from its `Spawned` event.
    this.view = app.stage.addChild(new BattleView(world, atlas, frames));
    this.subscriptions.add(() => this.view.destroy({ children: true }));
    new Minimap(this, world.field, frames);
    startBattle(world, settings);
    new Hud(this, world.field, frames);
    new KillFeed(this);
    new LessonTrigger(this, lessonPanel, frames);
    showPopulation(settings.characters);
  }
}
