import type { GameObjects, Scene, Tweens } from 'phaser';

/**
 * One destroyed instance of each class that `connect` changes. The binding imports only Phaser's
 * types, so it reaches the classes through these. A custom build of Phaser may lack any of them.
 */
export interface Examples {
  readonly sprite: object | undefined;
  readonly anims: object | undefined;
  readonly container: object | undefined;
  readonly layer: object | undefined;
  readonly particles: object | undefined;
  readonly follower: object | undefined;
  readonly displayList: object;
  readonly tween: object | undefined;
  readonly chain: object | undefined;
}

/** A game's configuration can leave the tween manager out. */
export const tweensOf = ({ sys }: Scene): Tweens.TweenManager | undefined =>
  Reflect.get(sys, 'tweens');

/** Creates the examples in Phaser's own system scene, where no code of the game sees them. */
export function createExamples(scene: Scene): Examples {
  const { sys } = scene;
  const factory: Partial<GameObjects.GameObjectFactory> = sys.add;
  const tweens = tweensOf(scene);
  const sprite = factory.sprite?.(0, 0, '__DEFAULT');
  const anims = sprite?.anims;
  const made = {
    sprite,
    container: factory.container?.(),
    layer: factory.layer?.(),
    particles: factory.particles?.(0, 0, '__DEFAULT'),
    follower: factory.follower?.(null!, 0, 0, '__DEFAULT'),
    tween: tweens?.create({ targets: {} }) as Tweens.Tween | undefined,
    chain: tweens?.create({ targets: {}, tweens: [] }) as Tweens.TweenChain | undefined,
  };
  for (const example of Object.values(made)) example?.destroy();
  return { ...made, anims, displayList: sys.displayList };
}
