import '../../support/headless-pixi.js';
import { bagFor } from 'knell/pixi';
import { Sprite } from 'pixi.js';
import type { Engine, SpriteContestant } from '../contestants/sprite-contestant.js';
import { type SpriteJob, timeFrames } from './sprite-frames.js';

class Unit extends Sprite {
  health = 0;
  ageMs = 0;
}

const engine = { createSprite: () => new Unit(), destroyEvent: 'destroyed', bagFor };

export const time = (contestant: SpriteContestant, job: SpriteJob): Promise<number> =>
  timeFrames(contestant(engine as unknown as Engine), job);
