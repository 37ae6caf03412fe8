import type { Scene } from 'phaser';
import { isFunction } from '../../core/internal/checks.js';
import { SubscriptionBag } from '../../index.js';
import { intercept } from '../intercept.js';
import { bagOf, type EngineAdapter, type TrackedObject } from '../tracked-object.js';
import { SCENE } from './scene.js';

/** What game objects, groups and layers share. Only Phaser 4 has `isDestroyed`. */
interface GameObject {
  readonly scene: Scene;
  readonly isDestroyed?: boolean;
  destroy(): void;
  removeFromDisplayList?(): unknown;
}

/**
 * Ends a tracked object while its `destroy` is disabled. A cleanup may call `destroy` again, and
 * Phaser does not guard against that. The inner call only removes the object from its display list,
 * because a layer of Phaser 3 loops until that list is empty.
 */
function endWithoutReentry(object: GameObject, tracked: TrackedObject): void {
  const { destroy } = object;
  object.destroy = () => void object.removeFromDisplayList?.();
  tracked._end();
  object.destroy = destroy;
}

export const GAME_OBJECT: EngineAdapter<GameObject> = {
  _watch(object, tracked) {
    const end = (): void => endWithoutReentry(object, tracked);
    // In `preDestroy`, which comes before the event, a sprite loses its animations and a container
    // its children.
    if (isFunction(Reflect.get(object, 'preDestroy'))) intercept(object, 'preDestroy', end);
    intercept(object, 'emit', (name) => name === 'destroy' && end());
  },
  _isDestroyed: (object) => !object.scene || object.isDestroyed === true,
  _isReusable: false,
  _makeBag(object, parent) {
    const parentBag =
      parent instanceof SubscriptionBag ? parent : bagOf(SCENE, object.scene, parent);
    return parentBag.child(object);
  },
};
