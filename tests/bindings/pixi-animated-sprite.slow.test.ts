import { connectedPixi, headlessApp } from '../support/connected-pixi.js';
import { EventBus } from 'knell';
import { bagFor, connect } from 'knell/pixi';
import { own, pause, scaleTime } from 'knell/time';
import { AnimatedSprite, Container, Texture, Ticker } from 'pixi.js';
import { expect, onTestFinished, test, vi } from 'vitest';

Ticker.shared.autoStart = false;
Ticker.shared.lastTime = 0;

function playing(autoUpdate = true, Class = AnimatedSprite): AnimatedSprite {
  const textures = Array.from({ length: 100 }, () => Texture.EMPTY);
  const sprite = new Class({ textures, autoUpdate });
  onTestFinished(() => sprite.stop());
  // The extra half frame keeps rounding errors from changing `currentFrame`.
  sprite.gotoAndPlay(0.5);
  return sprite;
}

/** At normal speed, a sprite advances by six frames. */
const animate = (): void => Ticker.shared.update(Ticker.shared.lastTime + 100);

test('a sprite with no bag pauses and slows with an ancestor', () => {
  const { add } = connectedPixi();
  const level = add();
  const sprite = add(level).addChild(playing());
  const other = add().addChild(playing());
  const held = pause(level);
  animate();
  expect(sprite.currentFrame).toBe(0);
  expect(sprite.playing).toBe(true);
  expect(other.currentFrame).toBe(6);
  const slow = scaleTime(level, 0.5);
  held.dispose();
  animate();
  expect(sprite.currentFrame).toBe(3);
  expect(sprite.animationSpeed).toBe(1);
  slow.dispose();
  animate();
  expect(sprite.currentFrame).toBe(9);
});

test('a sprite that is added during a pause stands still until it is moved out', () => {
  const { add, stage } = connectedPixi();
  const level = add();
  const layer = add(level);
  pause(level);
  const sprite = playing();
  layer.addChild(new Container({ children: [sprite] }));
  animate();
  expect(sprite.currentFrame).toBe(0);
  stage.addChild(sprite);
  animate();
  expect(sprite.currentFrame).toBe(6);
});

test('stop and play still work, and the methods of a subclass are not called', () => {
  const play = vi.fn();
  class Hero extends AnimatedSprite {
    override play(): void {
      play();
      super.play();
    }
  }
  const { stage } = connectedPixi();
  const [hero, idle] = [stage.addChild(playing(true, Hero)), stage.addChild(playing())];
  idle.stop();
  scaleTime(stage, 2);
  expect(play).toHaveBeenCalledOnce();
  hero.stop();
  expect(Ticker.shared.count).toBe(0);
  idle.play();
  animate();
  expect(idle.currentFrame).toBe(12);
});

test('a sprite that the game updates itself follows too', () => {
  const { stage, ticker, frame } = connectedPixi();
  const sprite = stage.addChild(playing(false));
  ticker.add(() => sprite.update(ticker));
  scaleTime(sprite, 2);
  frame();
  expect(sprite.currentFrame).toBe(12);
});

test('leaving has no effect on the animation', () => {
  const { stage } = connectedPixi();
  const sprite = stage.addChild(playing());
  scaleTime(sprite, 0.5);
  sprite.removeFromParent();
  animate();
  expect(sprite.currentFrame).toBe(3);
});

test('an owned sprite is scaled once', () => {
  const { stage } = connectedPixi();
  const sprite = stage.addChild(playing());
  scaleTime(stage, 0.5);
  own(sprite, sprite);
  animate();
  expect(sprite.currentFrame).toBe(3);
});

test('destroying one paused container leaves another paused', () => {
  const { add } = connectedPixi();
  const [first, second] = [add(), add()];
  const sprite = second.addChild(playing());
  pause(first);
  pause(second);
  first.destroy();
  animate();
  expect(sprite.currentFrame).toBe(0);
});

test('a pause counts only while the bus is connected', () => {
  const { app, stage } = headlessApp();
  const bus = new EventBus();
  bagFor(stage, bus).disable();
  for (let round = 0; round < 2; round++) {
    const sprite = stage.addChild(playing());
    const loop = connect(app, bus);
    animate();
    expect(sprite.currentFrame).toBe(0);
    loop.dispose();
    animate();
    expect(sprite.currentFrame).toBe(6);
  }
});
