import type { GameObjects, Scene } from 'phaser';
import { assertArgument } from '../../extend/index.js';
import type { Subscribable, SubscriptionBag } from '../../index.js';
import { isGameObject, isScene, phaser } from './engine.js';
import { assertPhaserVersion } from './version.js';

/** The Phaser objects that `bagFor` accepts. */
type Owners = Scene | GameObjects.GameObject | GameObjects.Group | GameObjects.Layer;

declare module '../../extend/index.js' {
  interface EngineObjects {
    /** Phaser's scenes, game objects, groups and layers. */
    phaser: Owners;
  }
}

/**
 * Returns the bag of a Phaser scene or game object. That object is the bag's owner. When Phaser
 * destroys the object or shuts the scene down, the bag is disposed, `Destroyed` is emitted, and the
 * owner is dropped as a target. A scene's bag pauses while the scene is paused or asleep, and each
 * start of the scene has a new bag.
 *
 * @param owner - A scene, from its `init` on, or a game object, a group or a layer.
 * @param busOrParentBag - The bus, or a parent bag that the new bag pauses and ends with. The
 * default is the bus that was passed to `connect`. Without a parent bag, a game object's bag is a
 * child of its scene's bag, or on a connected bus, of its container's or layer's bag if it has one.
 * The first call decides the parent.
 * @returns The same bag on every call for this owner and bus. A destroyed object or a stopped scene
 * gets a disposed bag.
 * @throws `TypeError` if an argument is of the wrong kind, no single bus can be chosen, or Phaser
 * is older than 3.60.
 * @example
 * const coin = scene.add.sprite(0, 0, 'coin');
 * bagFor(coin).on(Tick, function ({ deltaMs }) {
 *   this.rotation += deltaMs / 1000;
 * });
 */
export function bagFor<Owner extends Owners>(
  owner: Owner,
  busOrParentBag?: Subscribable | SubscriptionBag,
): SubscriptionBag<Owner> {
  assertArgument(arguments.length <= 2, 'no argument after the bus or the bag', arguments[2]);
  if (isScene(owner)) {
    // A scene's `events` is `undefined` until a game adds the scene, and `null` once the scene is
    // destroyed.
    const isAdded = owner.sys.events !== undefined;
    assertArgument(isAdded, 'a scene that a game has added (call bagFor in init or create)', owner);
    assertPhaserVersion(owner.sys.game);
    return phaser.bagFor(owner, busOrParentBag);
  }
  assertArgument(isGameObject(owner), 'a Phaser Scene or GameObject', owner);
  assertPhaserVersion(owner.scene?.sys?.game);
  return phaser.bagFor(owner as never, busOrParentBag);
}
