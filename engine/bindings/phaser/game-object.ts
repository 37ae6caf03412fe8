import type { Scene } from 'phaser';
import { SubscriptionBag } from '../../index.js';
import { type Hooks, intercept } from '../intercept.js';
import { bagOf, type EngineAdapter, type TrackedObject } from '../tracked-object.js';
import { SCENE } from './scene.js';

/** What game objects, groups and layers share. Only Phaser 4 has `isDestroyed`. */
interface GameObject {
  readonly scene: Scene;
  readonly isDestroyed?: boolean;
  destroy(): void;
  emit(name: string): unknown;
  removeFromDisplayList?(): unknown;
}

/**
 * Ends a tracked object while its `destroy` is disabled. A cleanup may call `destroy` again, and
 * Phaser does not guard against a nested call. The nested call only removes the object from its
 * display list. That removal is needed because a layer of Phaser 3 loops until its list is empty.
 */
function endWithoutReentry(tracked: TrackedObject<GameObject>): void {
  const object = tracked._object;
  const { destroy } = object;
  object.destroy = () => void object.removeFromDisplayList?.();
  tracked._end();
  object.destroy = destroy;
}

const PRE_DESTROY: Hooks<TrackedObject<GameObject>> = { _before: endWithoutReentry };
const EMIT: Hooks<TrackedObject<GameObject>> = {
  _before: (tracked, name) => name === 'destroy' && endWithoutReentry(tracked),
};

export const GAME_OBJECT: EngineAdapter<GameObject> = {
  // Phaser's types declare `preDestroy` as protected, so it is not in the interface.
  _watch(object: GameObject & { preDestroy?: () => void }, tracked) {
    // Phaser calls `preDestroy` before it emits `destroy`. In `preDestroy`, a sprite loses its
    // animations and a container loses its children.
    if (object.preDestroy) object.preDestroy = intercept(object.preDestroy, tracked, PRE_DESTROY);
    object.emit = intercept(object.emit, tracked, EMIT);
  },
  _isDestroyed: (object) => !object.scene || object.isDestroyed === true,
  _isReusable: false,
  _canEmbed: false,
  _makeBag(object, parent) {
    const parentBag =
      parent instanceof SubscriptionBag ? parent : bagOf(SCENE, object.scene, parent);
    return parentBag.child(object);
  },
};
