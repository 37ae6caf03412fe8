import '../../support/headless-pixi.js';
import { gsap } from 'gsap';
import { audit } from 'knell/audit';
import {
  autoDetectRenderer,
  Container,
  EventEmitter,
  Sprite,
  Texture,
  Ticker,
  updateRenderGroupTransforms,
} from 'pixi.js';

export interface Job {
  readonly game: 'loop' | 'callbacks';
  readonly isAudited: boolean;
}

const SPRITES = 2000;
const SPAWNS = 20;
const FRAMES = 300;
const FRAME_MS = 1000 / 60;

class Mover extends Sprite {
  speed = 1;

  move(): void {
    this.x = (this.x + this.speed) % 64;
    this.rotation += 0.01;
  }
}

/** A browser draws with WebGL. Node has no renderer, so it only updates the transforms. */
async function createRender(stage: Container): Promise<() => void> {
  if (!('document' in globalThis))
    return () => updateRenderGroupTransforms(stage.renderGroup, true);
  const renderer = await autoDetectRenderer({ preference: 'webgl', width: 64, height: 64 });
  if (renderer.name !== 'webgl') throw new Error('The browser has no WebGL.');
  return () => renderer.render(stage);
}

/** The mean time of a frame, including the audit's sweeps and the garbage collector's pauses. */
export async function meanFrame(_: unknown, { game, isAudited }: Job): Promise<number> {
  const [stage, ticker, events] = [
    new Container({ isRenderGroup: true }),
    new Ticker(),
    new EventEmitter(),
  ];
  const render = await createRender(stage);
  const sweep = isAudited ? auditWithManualSweep({ stage, ticker }) : undefined;
  const movers: Mover[] = [];
  gsap.ticker.remove(gsap.updateRoot);
  if (game === 'loop') ticker.add(() => movers.forEach((mover) => mover.move()));

  function spawn(): void {
    const mover = stage.addChild(new Mover(Texture.WHITE));
    movers.push(mover);
    gsap.to(mover, { alpha: 0.5, duration: 0.8 });
    if (game === 'loop') return;
    ticker.add(mover.move, mover);
    events.on('push', mover.move, mover);
  }

  function despawn(mover: Mover): void {
    if (game === 'callbacks') {
      ticker.remove(mover.move, mover);
      events.off('push', mover.move, mover);
    }
    mover.destroy();
  }

  let totalMs = 0;
  for (let frame = -FRAMES; frame < FRAMES; frame++) {
    const start = performance.now();
    const time = (frame + FRAMES + 1) * FRAME_MS;
    for (let count = 0; count < SPAWNS; count++) spawn();
    movers.splice(0, movers.length - SPRITES).forEach(despawn);
    ticker.update(time);
    gsap.updateRoot(time / 1000);
    render();
    if (frame % 15 === 0) sweep?.();
    if (frame >= 0) totalMs += performance.now() - start;
    await new Promise((resolve) => setTimeout(resolve));
  }
  gsap.ticker.sleep();
  return totalMs / FRAMES;
}

/** Takes the audit's interval, so that its sweeps run in every 15th frame and are measured. */
function auditWithManualSweep(app: { stage: Container; ticker: Ticker }): () => void {
  const original = setInterval;
  let sweep!: () => void;
  Object.assign(globalThis, { setInterval: (callback: () => void) => (sweep = callback) });
  audit(app, {
    gsap,
    onFinding({ message }) {
      throw new Error(`The benchmark's game is correct, but: ${message}`);
    },
  });
  Object.assign(globalThis, { setInterval: original });
  return sweep;
}
