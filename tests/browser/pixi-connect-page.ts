/** A Pixi application with two equal halves. Each has a tween, an animated sprite and a timer. */
import { gsap } from 'gsap';
import { EventBus } from 'knell';
import { connect } from 'knell/pixi';
import { every, pause, wait } from 'knell/time';
import { AnimatedSprite, Application, Container, Texture } from 'pixi.js';

function addHalf(stage: Container) {
  const half = stage.addChild(new Container());
  const textures = Array.from({ length: 10_000 }, () => Texture.WHITE);
  const sprite = half.addChild(new Container()).addChild(new AnimatedSprite(textures));
  let timer = 0;
  sprite.play();
  gsap.to(sprite.position, { x: 10_000, duration: 1000, ease: 'none' });
  every(sprite, 20, () => timer++);
  return { half, read: () => ({ tween: sprite.x, animation: sprite.currentFrame, timer }) };
}

async function runPause() {
  const app = new Application();
  await app.init({ width: 64, height: 64 });
  const loop = connect(app, new EventBus(), { gsap });
  const [level, hud] = [addHalf(app.stage), addHalf(app.stage)];

  /** Plays for a while, and names the things that have moved in each half. */
  async function play() {
    const before = [level.read(), hud.read()];
    await wait(app.stage, 300);
    const [inLevel, inHud] = [level.read(), hud.read()].map((now, index) =>
      (['tween', 'animation', 'timer'] as const).filter((key) => now[key] !== before[index]![key]),
    );
    return { level: inLevel, hud: inHud };
  }

  const before = await play();
  const held = pause(level.half);
  const during = await play();
  held.dispose();
  const after = await play();
  app.destroy();
  return { before, during, after, isActive: loop.active };
}

export type RunPause = typeof runPause;
Object.assign(window, { runPause });
