// @vitest-environment happy-dom
import type { GameObjects, Tweens, Types } from 'phaser';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { EACH_PHASER, startScenes } from '../support/connected-phaser.js';
import type { Phaser } from '../support/headless-phaser.js';

type Sprite = GameObjects.Sprite;

afterEach(() => void vi.restoreAllMocks());

/** Plays a seeded game that uses no Knell, and returns its callbacks and what each frame shows. */
async function record(Phaser: Phaser, seed: number, isConnected: boolean): Promise<string[]> {
  const { game, scene, frames, connectBus } = await startScenes(Phaser);
  const random = new Phaser.Math.RandomDataGenerator([String(seed)]);
  const mathRandom = vi.spyOn(Math, 'random').mockImplementation(() => random.frac());
  const connection = isConnected ? connectBus() : undefined;
  const log: string[] = [];
  const frameKeys = [{ key: '__DEFAULT' }, { key: '__WHITE' }];
  game.anims.create({ key: 'blink', frames: frameKeys, duration: 70, repeat: 2 });

  let sprites: Sprite[];
  let panels: GameObjects.Container[];
  let pool: GameObjects.Group;
  let sparks: GameObjects.Particles.ParticleEmitter;
  let replayable: (Tweens.Tween | Tweens.TweenChain)[];
  function create(): void {
    [sprites, replayable] = [[], []];
    panels = [scene.add.container(), scene.add.container()];
    pool = scene.add.group({ defaultKey: '__DEFAULT' });
    sparks = scene.add.particles(0, 0, '__DEFAULT', { speed: { min: 1, max: 90 }, lifespan: 80 });
  }
  Object.assign(scene, { create });
  game.scene.start('main');

  let callbacks = 0;
  function callback(name: string): () => void {
    const id = callbacks++;
    return () => {
      log.push(`${name} ${id}`);
      if (random.frac() < 0.5) act();
    };
  }

  const motion = (targets: unknown, more?: object) =>
    ({
      targets,
      [random.pick(['x', 'y', 'alpha'])]: `+=${random.frac()}`,
      duration: random.between(10, 200),
      delay: random.pick([0, 0, 35]),
      yoyo: random.frac() < 0.3,
      flipX: random.frac() < 0.3,
      onComplete: callback('complete'),
      onStop: callback('stop'),
      ...more,
    }) as Types.Tweens.TweenBuilderConfig;

  function spawn(): void {
    const sprite = (pool.get() as Sprite).setActive(true).setVisible(true).play('blink');
    if (!sprites.includes(sprite)) sprites.push(sprite.on('animationcomplete', callback('played')));
  }

  function addFollower(): void {
    const path = new Phaser.Curves.Path(0, 0).lineTo(100, 50);
    const follower = scene.add.follower(path, 0, 0, '__DEFAULT');
    sprites.push(follower.startFollow({ duration: 150, onComplete: callback('arrived') }));
  }

  const { tweens } = scene;
  const actions: ((sprite: Sprite, second: Sprite) => unknown)[] = [
    spawn,
    spawn,
    addFollower,
    (sprite) => pool.killAndHide(sprite),
    (sprite) => sprite.destroy(),
    (sprite) => [sprite.destroy(), tweens.killTweensOf(sprite)],
    (sprite) => random.pick(panels).add(sprite),
    (sprite) => sprite.parentContainer?.remove(sprite),
    () => random.pick(panels).setAll('active', random.frac() < 0.5),
    () => random.pick(panels).setActive(random.frac() < 0.5),
    () => (sparks.active ? sparks.pause() : sparks.resume()),
    (sprite) => tweens.add(motion(sprite)),
    (sprite) => tweens.add(motion(sprite, { loop: 1, completeDelay: 20 })),
    (sprite) => tweens.add(motion(sprite, random.pick([{ repeat: -1 }, { loop: -1 }]))),
    (sprite, second) => tweens.add(motion([sprite, second])),
    (sprite, second) =>
      tweens.chain({ tweens: [motion(sprite), motion(second)], onComplete: callback('chain') }),
    (sprite) => replayable.push(tweens.add(motion(sprite, { persist: true }))),
    () => {
      const tween = random.pick(replayable);
      const methods = ['restart', 'pause', 'play', 'stop'] as const;
      // A persistent tween that has been killed has no data, but Phaser calls it finished.
      if (tween?.data) tween[random.pick([...methods])]();
    },
  ];

  function act(): void {
    sprites = sprites.filter((sprite) => sprite.scene);
    if (sprites.length === 0) spawn();
    else random.pick(actions)(random.pick(sprites), random.pick(sprites));
  }

  for (let frame = 0; frame < 400; frame++) {
    if (frame === 250) game.scene.start('main');
    act();
    frames();
    const shown = sprites!
      .filter((sprite) => sprite.scene)
      .map(({ x, y, alpha, flipX, active, texture }) => [x, y, alpha, flipX, active, texture.key]);
    const spark = sparks!.overlap(new Phaser.Geom.Rectangle(-99, -99, 198, 198)).map(({ x }) => x);
    log.push(JSON.stringify([frame, shown, spark]));
  }
  connection?.dispose();
  mathRandom.mockRestore();
  return log;
}

describe.each(EACH_PHASER)('Phaser %s', (_, Phaser) => {
  test.each([1, 2, 3, 4, 5, 6])(
    'the connect line changes nothing in a game that uses no Knell, with seed %i',
    async (seed) => {
      const bare = await record(Phaser, seed, false);
      expect(bare.filter((line) => line.startsWith('complete')).length).toBeGreaterThan(30);
      expect(await record(Phaser, seed, true)).toEqual(bare);
    },
  );
});
