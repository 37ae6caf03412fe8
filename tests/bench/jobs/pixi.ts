import '../../support/headless-pixi.js';
import type { EventBus } from 'knell';
import * as binding from 'knell/pixi';
import { Container, Sprite, Ticker } from 'pixi.js';
import type { Engine, SpriteContestant } from '../contestants/sprite-contestant.js';
import { type SpriteJob, timeFrames } from './sprite-frames.js';

class Unit extends Sprite {
  health = 0;
  ageMs = 0;
}

export function time(contestant: SpriteContestant, job: SpriteJob): Promise<number> {
  const app = { stage: new Container(), ticker: new Ticker() };
  const engine = {
    createSprite: () => (job.isOnStage ? app.stage.addChild(new Unit()) : new Unit()),
    destroyEvent: 'destroyed',
    connect: 'connect' in binding ? (bus: EventBus) => binding.connect(app, bus) : undefined,
    bagFor: binding.bagFor,
  };
  return timeFrames(contestant(engine as unknown as Engine), job);
}
