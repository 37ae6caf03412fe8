import type { GameObjects, Scene } from 'phaser';
import { type Phaser, startGame } from '../headless-phaser.js';
import type { Kind, Playable, StartOptions } from './suite.js';
import { FRAME_MS } from './virtual-clock.js';

/** A running scene, and a function that moves its time. */
export async function startScene(Phaser: Phaser) {
  const scene = new Phaser.Scene('main');
  const { frame } = await startGame(Phaser, scene);
  // The tween manager reads the wall clock, and not the time that the game is stepped by.
  scene.tweens.getDelta = () => FRAME_MS;
  const frames = Array.from({ length: 100 }, () => ({ key: '__DEFAULT', frame: '__BASE' }));
  for (const key of ['walk', 'hurt']) scene.anims.create({ key, frames, frameRate: 100 });
  function advance(ms: number): void {
    for (let time = 0; time < ms; time += FRAME_MS) frame(FRAME_MS);
  }
  return { scene, advance };
}

export const addSprite = (scene: Scene): GameObjects.Sprite => scene.add.sprite(0, 0, '__DEFAULT');

export const moveConfig = (target: object) => ({
  targets: target,
  x: { from: 0, to: 1000 },
  duration: 1000,
});

type Start = (scene: Scene, options: StartOptions) => Playable;

const startTween =
  (isChain: boolean): Start =>
  (scene, { isEndless, onComplete }) => {
    const target = { x: 0 };
    const step = { ...moveConfig(target), repeat: isEndless ? -1 : 0 };
    const whole = { persist: true, onComplete };
    const tween = isChain
      ? scene.tweens.chain({ tweens: [step], ...whole })
      : scene.tweens.add({ ...step, ...whole });
    return {
      thing: tween,
      position: () => target.x,
      replay: () => void tween.restart(),
      pause: () => void tween.pause(),
      setSpeed: (speed) => void tween.setTimeScale(speed),
      kill: () => void tween.stop(),
      destroy: () => void scene.tweens.killTweensOf(target),
    };
  };

const startTimeline: Start = (scene, { isEndless, onComplete }) => {
  const timeline = scene.add.timeline([{ at: 1000 }]).repeat(isEndless);
  return {
    thing: timeline.on('complete', onComplete).play(),
    position: () => timeline.elapsed,
    replay: () => void timeline.play(),
    pause: () => void timeline.pause(),
    setSpeed: (speed) => void (timeline.timeScale = speed),
    kill: () => void timeline.stop(),
    destroy: () => timeline.destroy(),
  };
};

const startTimer: Start = (scene, { isEndless, onComplete }) => {
  let position = 0;
  const callback = () => ((position = 1000), onComplete());
  const timer = scene.time.addEvent({ delay: 1000, loop: isEndless, callback });
  // Removing a timer moves it to its end, although it does not fire.
  scene.events.on('postupdate', () => void (timer.hasDispatched || (position = timer.elapsed)));
  return {
    thing: timer,
    position: () => position,
    replay() {},
    pause: () => void (timer.paused = true),
    setSpeed: (speed) => void (timer.timeScale = speed),
    kill: () => timer.remove(),
    destroy: () => void scene.time.removeAllEvents(),
  };
};

const startAnimation: Start = (scene, { isEndless, onComplete }) => {
  const sprite = addSprite(scene).on('animationcomplete', onComplete);
  const { anims } = sprite.play({ key: 'walk', repeat: isEndless ? -1 : 0 });
  return {
    thing: anims,
    position: () => anims.currentFrame!.index * 10 - 10,
    replay: () => void sprite.play('walk'),
    pause: () => void anims.pause(),
    setSpeed: (speed) => void (anims.timeScale = speed),
    kill: () => void sprite.stop(),
    destroy: () => sprite.destroy(),
  };
};

export function phaserKinds(Phaser: Phaser): Kind[] {
  const kind = (name: string, row: string, start: Start, traits?: Partial<Kind>): Kind => ({
    name: `${name} of Phaser ${Phaser.VERSION}`,
    row,
    canFinish: true,
    staysOwned: false,
    async setUp() {
      const { scene, advance } = await startScene(Phaser);
      return { advance, start: (options) => start(scene, options) };
    },
    ...traits,
  });
  return [
    kind('a tween', 'Phaser tween', startTween(false)),
    kind('a chain', 'chain', startTween(true)),
    kind('a timer', '`TimerEvent`', startTimer, { lacks: ['replay'] }),
    kind('a timeline', '`Timeline`', startTimeline, { canFinish: false, staysOwned: true }),
    kind("a sprite's animation", '`sprite.anims`', startAnimation, { staysOwned: true }),
  ];
}
