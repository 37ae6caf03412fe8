/** What `connect` costs in Pixi, beside the same work with no Knell. */
import '../../support/headless-pixi.js';
import { EventEmitter } from 'eventemitter3';
import { gsap } from 'gsap';
import { EventBus, GameEvent, Tick } from 'knell';
import { bagFor, connect } from 'knell/pixi';
import { pause } from 'knell/time';
import { Container, Sprite, Ticker } from 'pixi.js';
import { tally } from '../contestants/contestant.js';
import { meanFrameMs } from './measure.js';
import { expectCalls, randomBelow } from './workloads.js';

export interface ConnectJob {
  readonly hasKnell: boolean;
  readonly crowd: number;
  /** How long to measure, after a warm-up of the same length. */
  readonly timeMs: number;
}

class Pause extends GameEvent('Pause') {}
class Weather extends GameEvent('Weather') {}

const onEvent = (): void => void tally.calls++;

/** The sprites are in layers of 100, since Pixi searches a layer to remove a child from it. */
function createWorld({ hasKnell, crowd }: ConnectJob) {
  gsap.ticker.remove(gsap.updateRoot);
  const app = { stage: new Container(), ticker: new Ticker() };
  const bus = new EventBus();
  if (hasKnell) connect(app, bus, { gsap });
  const layers = Array.from({ length: crowd / 100 }, () => app.stage.addChild(new Container()));
  const layerOf = (index: number): Container => layers[index % layers.length]!;
  const sprites = Array.from({ length: crowd }, (_, index) =>
    layerOf(index).addChild(new Sprite()),
  );
  app.ticker.lastTime = 0;
  function frame(): void {
    gsap.updateRoot(gsap.globalTimeline.time() + 0.016);
    app.ticker.update(app.ticker.lastTime + 16);
  }
  return { stage: app.stage, bus, sprites, layerOf, frame };
}

/** A frame in which half of the sprites have a tween, and a fiftieth of the tweens are replaced. */
export async function tweens(_: unknown, job: ConnectJob): Promise<number> {
  const { sprites, frame } = createWorld(job);
  let count = 0;
  function step(): void {
    for (let i = 0; i < job.crowd / 100; i++, count++)
      gsap.to(sprites[count % job.crowd]!, { x: count, y: count, duration: 0.799 });
    frame();
  }
  for (let i = 0; i < 50; i++) step();
  const ms = await meanFrameMs(step, job.timeMs);
  if (gsap.globalTimeline.getChildren().length !== job.crowd / 2 - job.crowd / 100)
    throw new Error('The wrong number of tweens was running');
  return ms;
}

/** Removes and adds a tenth of the sprites, which have no bag and no tween. */
export function plainChildren(_: unknown, job: ConnectJob): Promise<number> {
  const { sprites, layerOf } = createWorld(job);
  const pick = randomBelow(job.crowd);
  return meanFrameMs(() => {
    for (let i = 0; i < job.crowd / 10; i++) {
      const index = pick();
      layerOf(index).addChild(layerOf(index).removeChild(sprites[index]!));
    }
  }, job.timeMs);
}

/** A frame in which a hundredth of the sprites go to a pool, and as many return from it. */
export async function pool(_: unknown, job: ConnectJob): Promise<number> {
  const { bus, sprites, layerOf } = createWorld(job);
  const events = new EventEmitter();
  const on = (sprite: Sprite): unknown =>
    events.on('tick', onEvent, sprite).on('pause', onEvent, sprite).on('weather', onEvent, sprite);
  const off = (sprite: Sprite): unknown =>
    events
      .off('tick', onEvent, sprite)
      .off('pause', onEvent, sprite)
      .off('weather', onEvent, sprite);
  for (const sprite of sprites) {
    if (job.hasKnell) bagFor(sprite).on(Tick, onEvent).on(Pause, onEvent).on(Weather, onEvent);
    else on(sprite);
  }
  const batch = job.crowd / 100;
  let count = 0;
  const ms = await meanFrameMs(() => {
    for (let i = 0; i < batch; i++, count++) {
      const [leaving, returning] = [(count + batch) % job.crowd, count % job.crowd];
      sprites[leaving]!.removeFromParent();
      if (!job.hasKnell) off(sprites[leaving]!);
      if (sprites[returning]!.parent) continue;
      layerOf(returning).addChild(sprites[returning]!);
      if (!job.hasKnell) on(sprites[returning]!);
    }
  }, job.timeMs);
  expectCalls(job.crowd - batch, () =>
    job.hasKnell ? bus.emit(new Pause()) : events.emit('pause'),
  );
  return ms;
}

/** A hundred frames in which nothing happens. With Knell, each sprite has a subscription. */
export function idleFrames(_: unknown, job: ConnectJob): Promise<number> {
  const { sprites, frame } = createWorld(job);
  if (job.hasKnell) for (const sprite of sprites) bagFor(sprite).on(Pause, onEvent);
  return meanFrameMs(() => {
    for (let i = 0; i < 100; i++) frame();
  }, job.timeMs);
}

/** Pauses and resumes a screen, and removes and adds it. Each sprite has a bag and an endless tween. */
export function wholeScreen(_: unknown, job: ConnectJob): Promise<number> {
  const { stage, sprites } = createWorld(job);
  const screen = stage.addChild(new Container({ children: stage.removeChildren() }));
  for (const sprite of sprites) {
    bagFor(sprite).on(Pause, onEvent);
    gsap.to(sprite, { x: 100, repeat: -1 });
  }
  return meanFrameMs(() => {
    pause(screen).dispose();
    if (screen.parent) screen.removeFromParent();
    else stage.addChild(screen);
  }, job.timeMs);
}
