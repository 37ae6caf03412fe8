/** How Phaser treats its scenes and game objects. */

import type { Scene } from 'phaser';
import { defineEngine, type Engine } from '../../extend/index.js';
import { type Hooks, intercept } from '../intercept.js';

/** What game objects, groups and layers share. Only Phaser 4 has `isDestroyed`. */
interface GameObject {
  readonly scene: Scene;
  readonly isDestroyed?: boolean;
  destroy(): void;
  preDestroy?(): void;
  emit(name: string): unknown;
  removeFromDisplayList?(): unknown;
}

/**
 * Ends an object while its `destroy` is disabled. A cleanup may call `destroy` again, and
 * Phaser does not guard against a nested call. The nested call only removes the object from its
 * display list. That removal is needed because a layer of Phaser 3 loops until its list is empty.
 */
function endWithoutReentry(object: GameObject): void {
  const { destroy } = object;
  object.destroy = () => void object.removeFromDisplayList?.();
  phaser.endDestroy(object);
  object.destroy = destroy;
}

// These are the values in `Phaser.Scenes`. Phaser is imported only for its types, so they are
// copied here.
const RUNNING = 5;
const SHUTDOWN = 8;

const isStopped = (scene: Scene): boolean => scene.sys.settings.status >= SHUTDOWN;

export const isScene = (owner: unknown): owner is Scene =>
  (owner as Scene)?.sys?.settings !== undefined;

function isSceneRunning(scene: Scene): boolean {
  const { status, active } = scene.sys.settings;
  return status === RUNNING || (status < RUNNING && active);
}

const PRE_DESTROY: Hooks<GameObject> = { before: endWithoutReentry };
const OBJECT_EMIT: Hooks<GameObject> = {
  before: (object, name) => name === 'destroy' && endWithoutReentry(object),
};
/**
 * A scene's bag follows the scene's status, which Phaser sets before it emits a scene event. The
 * events alone are not enough: a paused scene that is woken gets no `resume` event.
 */
const SCENE_EMIT: Hooks<Scene> = {
  before: (scene) => (isStopped(scene) ? phaser.endDestroy(scene) : phaser.update(scene)),
};

export const phaser: Engine<Scene | GameObject> = /* @__PURE__ */ defineEngine<Scene | GameObject>({
  watch(object) {
    if (isScene(object)) {
      object.sys.events.emit = intercept(object.sys.events.emit, object, SCENE_EMIT);
      return;
    }
    // Phaser calls `preDestroy` before it emits `destroy`. In `preDestroy`, a sprite loses its
    // animations and a container loses its children.
    if (object.preDestroy) object.preDestroy = intercept(object.preDestroy, object, PRE_DESTROY);
    object.emit = intercept(object.emit, object, OBJECT_EMIT);
  },
  isDestroyed: (object) =>
    isScene(object) ? isStopped(object) : !object.scene || object.isDestroyed === true,
  isObject: (value) => isScene(value) || ('scene' in value && 'active' in value),
  parentOf: (object) => (isScene(object) ? undefined : object.scene),
  isReusable: isScene,
  isPaused: (object) => isScene(object) && !isSceneRunning(object),
  sceneOf: (object) => (isScene(object) ? undefined : object.scene),
  canAddFields: false,
});
