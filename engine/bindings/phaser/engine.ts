/** How Phaser treats its games, scenes and game objects. */

import type { Game, GameObjects, Scene } from 'phaser';
import { defineEngine, type Engine, hasMethods } from '../../extend/index.js';
import { type Hooks, intercept } from '../intercept.js';

/** What game objects, groups and layers share. Only Phaser 4 has `isDestroyed`. */
export interface GameObject {
  readonly scene: Scene;
  readonly isDestroyed?: boolean;
  readonly active: boolean;
  /** The value behind the accessor for `active`. */
  knellActive?: boolean;
  /** A group has neither of these two. */
  readonly parentContainer?: GameObject | null;
  readonly displayList?: GameObject | GameObjects.DisplayList | null;
  destroy(): void;
  preDestroy?(): void;
  emit(name: string): unknown;
  removeFromDisplayList?(): unknown;
}

export type PhaserObject = Game | Scene | GameObject;

export const isGame = (value: unknown): value is Game =>
  typeof (value as Game)?.headlessStep === 'function';

export const isScene = (value: unknown): value is Scene =>
  (value as Scene)?.sys?.settings !== undefined;

/** Plugins and cameras also have `scene` and `emit`, but they have no `active`. */
export const isGameObject = (value: unknown): value is GameObject =>
  typeof (value as GameObject)?.emit === 'function' &&
  'active' in (value as object) &&
  'scene' in (value as object) &&
  'type' in (value as object);

/** Each of these is called when an object's rate has changed, or the object has been destroyed. */
export const rateListeners = new Set<(object: PhaserObject, isAlive: boolean) => void>();

function end(object: PhaserObject): void {
  phaser.endDestroy(object);
  for (const listener of rateListeners) listener(object, false);
}

/**
 * Ends an object while its `destroy` is disabled. A cleanup may call `destroy` again, and
 * Phaser does not guard against a nested call. The nested call only removes the object from its
 * display list. That removal is needed because a layer of Phaser 3 loops until its list is empty.
 */
function endWithoutReentry(object: GameObject): void {
  const { destroy } = object;
  object.destroy = () => void object.removeFromDisplayList?.();
  end(object);
  object.destroy = destroy;
}

// These are the values in `Phaser.Scenes`. Phaser is imported only for its types, so they are
// copied here.
const RUNNING = 5;
const SHUTDOWN = 8;

const isStopped = (scene: Scene): boolean => scene.sys.settings.status >= SHUTDOWN;

function isSceneRunning(scene: Scene): boolean {
  const { status, active } = scene.sys.settings;
  return status === RUNNING || (status < RUNNING && active);
}

/**
 * Games assign `active` directly, so only an accessor sees every change. It is an own property, as
 * Phaser's is, because a container's `setAll` skips an inherited one. All objects share these two
 * functions, so V8 gives them the same shapes.
 */
const ACTIVE: PropertyDescriptor & ThisType<GameObject> = {
  configurable: true,
  enumerable: true,
  get() {
    return this.knellActive;
  },
  set(value: boolean) {
    if (value === this.knellActive) return;
    this.knellActive = value;
    phaser.update(this);
  },
};

/**
 * Gives an object the accessor for `active`. V8 turns an object that already has the property into
 * a dictionary, so `connect` arranges for Phaser's constructors to call this.
 */
export function observeActive(object: GameObject, value: boolean): void {
  Object.defineProperty(object, 'active', ACTIVE);
  object.knellActive = value;
}

/** The particle emitters that were made inactive by their `pause`, which does not count as leaving. */
const pausedEmitters = new WeakSet<GameObject>();

const EMITTER_PAUSE: Hooks<GameObject> = {
  before: (emitter) => emitter.active && pausedEmitters.add(emitter),
};

function isActive(object: GameObject): boolean {
  // A group is not in the display tree, and its `active` only switches its updates off.
  if (!('displayList' in object)) return true;
  if (Object.getOwnPropertyDescriptor(object, 'active')?.writable)
    observeActive(object, object.active);
  if (!object.active) return pausedEmitters.has(object);
  pausedEmitters.delete(object);
  return true;
}

/** An object that was added to another scene's list keeps its first scene as its `scene`. */
export function parentOf(object: PhaserObject): PhaserObject | undefined {
  if (isScene(object)) return object.sys.game;
  if (isGame(object)) return undefined;
  const { parentContainer, displayList, scene } = object;
  if (parentContainer?.scene) return parentContainer;
  if (!displayList?.scene) return scene;
  return 'active' in displayList ? displayList : displayList.scene;
}

/** A scene has no display list until it boots, and only a container or a layer has a `list`. */
export function childrenOf(object: PhaserObject): readonly PhaserObject[] {
  if (isGame(object)) return object.scene.scenes;
  const holder = (isScene(object) ? object.sys.displayList : object) as { list?: GameObject[] };
  return holder?.list ?? [];
}

const PRE_DESTROY: Hooks<GameObject> = { before: endWithoutReentry };
const OBJECT_EMIT: Hooks<GameObject> = {
  before(object, name) {
    if (name === 'destroy') endWithoutReentry(object);
    else if (name === 'addedtoscene' || name === 'removedfromscene') phaser.update(object);
  },
};
/**
 * A scene's bag follows the scene's status, which Phaser sets before it emits a scene event. The
 * events alone are not enough: a paused scene that is woken gets no `resume` event.
 */
const SCENE_EMIT: Hooks<Scene> = {
  before: (scene) => (isStopped(scene) ? end(scene) : phaser.update(scene)),
};
const GAME_DESTROY: Hooks<Game> = { before: () => {}, after: end };

/** Looks `emit` up on each call, because `knell/audit` may wrap it in the base class later. */
function inheritedEmit(this: object, ...args: unknown[]): boolean {
  return Object.getPrototypeOf(this).emit.apply(this, args);
}

const emitOf = <Emit>(emitter: { emit: Emit }): Emit =>
  Object.hasOwn(emitter, 'emit') ? emitter.emit : (inheritedEmit as Emit);

function watchGameObject(object: GameObject): void {
  // Phaser calls `preDestroy` before it emits `destroy`. In `preDestroy`, a sprite loses its
  // animations and a container loses its children.
  if (object.preDestroy) object.preDestroy = intercept(object.preDestroy, object, PRE_DESTROY);
  object.emit = intercept(emitOf(object), object, OBJECT_EMIT);
  const emitter = object as GameObject & { pause(): void };
  if (!hasMethods(emitter, 'emitParticle', 'pause')) return;
  emitter.pause = intercept(emitter.pause, emitter, EMITTER_PAUSE);
  if (!emitter.active) pausedEmitters.add(emitter);
}

export const phaser: Engine<PhaserObject> = /* @__PURE__ */ defineEngine<PhaserObject>({
  watch(object) {
    if (isScene(object)) {
      object.sys.events.emit = intercept(emitOf(object.sys.events), object, SCENE_EMIT);
    } else if (isGame(object)) {
      const runDestroy: Function = Reflect.get(object, 'runDestroy');
      Reflect.set(object, 'runDestroy', intercept(runDestroy, object, GAME_DESTROY));
    } else {
      watchGameObject(object);
    }
  },
  isDestroyed(object) {
    if (isScene(object)) return isStopped(object);
    return isGame(object) ? !object.scene.game : !object.scene || object.isDestroyed === true;
  },
  isObject: (value) => isScene(value) || isGame(value) || isGameObject(value),
  parentOf,
  childrenOf,
  isActive: (object) => isScene(object) || isGame(object) || isActive(object),
  onRateChange(object) {
    for (const listener of rateListeners) listener(object, true);
  },
  isReusable: isScene,
  isPaused: (object) => isScene(object) && !isSceneRunning(object),
  sceneOf: (object) => (isScene(object) || isGame(object) ? undefined : object.scene),
  canAddFields: false,
});
