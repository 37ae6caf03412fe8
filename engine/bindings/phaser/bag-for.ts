import type { GameObjects, Scene } from 'phaser';
import { assertArgument, isFunction } from '../../core/internal/checks.js';
import type { Subscribable, SubscriptionBag } from '../../index.js';
import { bagOf } from '../tracked-object.js';
import { GAME_OBJECT } from './game-object.js';
import { SCENE } from './scene.js';
import { assertPhaserVersion } from './version.js';

type Owners = Scene | GameObjects.GameObject | GameObjects.Group | GameObjects.Layer;

const isScene = (owner: Owners): owner is Scene => (owner as Scene)?.sys?.settings !== undefined;

/**
 * The bag of a scene or a game object, which is its owner. When Phaser ends the owner, the bag is
 * disposed, `Destroyed` is emitted, and the owner is dropped as a target.
 *
 * A scene's bag pauses while the scene is paused or asleep, ends on shutdown, and is new on each
 * start. Given a bus, a game object's bag is a child of its scene's.
 *
 * @example
 * create() {
 *   bagFor(this, bus).on(Scored, this.onScored);
 *   bagFor(this.add.sprite(0, 0, 'coin'), bus).on(Tick, function ({ deltaMs }) {
 *     this.rotation += deltaMs / 1000;
 *   });
 * }
 */
export function bagFor<Owner extends Owners>(
  owner: Owner,
  busOrParentBag: Subscribable | SubscriptionBag,
): SubscriptionBag<Owner> {
  if (isScene(owner)) {
    // It has no emitter until a game adds it. A destroyed one has `null`.
    const isAdded = owner.sys.events !== undefined;
    assertArgument(isAdded, 'a scene that a game has added (call bagFor in init or create)', owner);
    assertPhaserVersion(owner.sys.game);
    return bagOf(SCENE, owner, busOrParentBag);
  }
  // Plugins and cameras have a scene and emit too, but have no `active`.
  const fits = isFunction(owner?.emit) && 'scene' in owner && 'active' in owner && 'type' in owner;
  assertArgument(fits, 'a Phaser Scene or GameObject', owner);
  assertPhaserVersion(owner.scene?.sys?.game);
  return bagOf(GAME_OBJECT, owner as Exclude<Owner, Scene>, busOrParentBag);
}
