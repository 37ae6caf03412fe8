import { Activity } from './activity.js';
import { KINDS } from './kinds.js';
import type { Monitor, SceneSource } from './monitor.js';
import type { Engine, ObjectRecord } from './objects.js';
import { baseWith } from './patches.js';
import { watchEmitters } from './watch-emitters.js';
import { type TweenLibrary, TweenWatcher } from './watch-tweens.js';

// These are the members of Phaser's classes that are used here.
export interface Game {
  readonly events: object;
  readonly scene: { readonly scenes: readonly Scene[] };
}

interface Scene {
  readonly sys: Systems;
}

interface Systems {
  readonly scene: Scene;
  readonly settings: { readonly status: number };
  readonly displayList: { readonly list: readonly GameObject[] } | null;
  /** A scene's configuration can leave these two out. */
  readonly tweens?: object;
  readonly time?: object;
  readonly add: object;
}

interface GameObject {
  readonly scene: Scene | undefined;
  readonly parentContainer?: GameObject | null;
  readonly list?: readonly GameObject[];
  readonly active: boolean;
  readonly visible: boolean;
}

interface Tween {
  readonly paused: boolean;
  readonly loop: number;
  readonly isInfinite?: boolean;
  /** A chain has no targets. Its `data` holds its tweens. */
  readonly targets?: unknown[] | null;
  readonly data: Tween[] | null;
  isPendingRemove(): boolean;
  isRemoved(): boolean;
  isFinished(): boolean;
  isDestroyed(): boolean;
}

interface TimerEvent {
  callback: Function | undefined;
  readonly callbackScope: unknown;
  readonly repeatCount: number;
}

// These are the values in `Phaser.Scenes`.
const START = 2;
const RUNNING = 5;

/** Phaser gives an endless timer a `repeatCount` of almost 1e12. */
const ENDLESS_REPEATS = 1e11;

const isScene = (object: object): object is Scene => 'sys' in object;

const PHASER: Engine = {
  _isObject: (value) => 'ignoreDestroy' in value || (value as Partial<Scene>).sys?.scene === value,
  _isScene: isScene,
  _parentOf: (object: Scene | GameObject) =>
    isScene(object) ? undefined : (object.parentContainer ?? object.scene),
  _childrenOf: (object: Scene | GameObject) =>
    (isScene(object) ? object.sys.displayList : object)?.list ?? [],
  // The list shows whether something was added to a stopped scene.
  _partsOf: (object) => (isScene(object) ? [PHASER._childrenOf(object)] : []),
  _fields: ['x', 'y'],
  _isGone: () => true,
};

const TWEENS: TweenLibrary<Tween> = {
  _kind: KINDS._phaserTween,
  _stepMethod: 'update',
  _isRunning: (tween) =>
    !(
      tween.paused ||
      tween.isPendingRemove() ||
      tween.isRemoved() ||
      tween.isFinished() ||
      tween.isDestroyed()
    ),
  _isEndless: (tween) => tween.loop === -1 || tween.isInfinite === true,
};

const targetsOf = (tween: Tween): unknown[] => tween.targets ?? tween.data!.flatMap(targetsOf);

function watchTweens(monitor: Monitor, manager: object, factory: object): void {
  const watcher = new TweenWatcher(monitor, TWEENS);
  const methods = [
    [manager, 'add'],
    [manager, 'addMultiple'],
    [manager, 'addCounter'],
    [manager, 'chain'],
    [factory, 'tween'],
    [factory, 'tweenchain'],
  ] as const;
  for (const [holder, name] of methods) {
    monitor._patches._wrapTraced(holder, name, (add, self, args, trace) => {
      const result = add.apply(self, args) as Tween | Tween[];
      const frame = monitor._sites._userFrame(trace);
      for (const tween of [result].flat()) {
        if (frame && !tween.isDestroyed()) watcher._add(tween, targetsOf(tween), frame);
      }
      return result;
    });
  }
}

function watchClocks(monitor: Monitor, prototype: object): void {
  const originals = new WeakMap<Function, Function>();
  for (const name of ['addEvent', 'delayedCall']) {
    monitor._patches._wrapTraced(prototype, name, (add, clock: object, args, trace) => {
      const timer = add.apply(clock, args) as TimerEvent;
      const frame = monitor._sites._userFrame(trace);
      if (!frame || !timer.callback) return timer;
      const callback = originals.get(timer.callback) ?? timer.callback;
      const isListed = (list: string): boolean =>
        (Reflect.get(clock, list) as unknown[]).includes(timer);
      const isRunning = (): boolean =>
        timer.callback === wrapper &&
        timer.repeatCount > 0 &&
        (isListed('_active') || isListed('_pendingInsertion'));
      const kind = timer.repeatCount > 0 ? KINDS._phaserLoop : KINDS._phaserDelay;
      const activity = new Activity(kind, frame, isRunning);
      // The default `this` is the timer itself, which has an `isDestroyed` of its own.
      const context = timer.callbackScope === timer ? undefined : timer.callbackScope;
      function wrapper(this: unknown, ...values: unknown[]): unknown {
        return monitor._call(activity, context, callback, this, values);
      }
      originals.set((timer.callback = wrapper), callback);
      activity._unwrap = () => {
        if (timer.callback === wrapper) timer.callback = callback;
      };
      monitor._addCallback(activity, {
        _source: clock,
        _callback: callback,
        _context: context,
        _isFinite: timer.repeatCount < ENDLESS_REPEATS,
      });
      return timer;
    });
  }
}

/** Wraps the classes of a scene's systems. They can be reached only through a scene. */
function watchSystems(monitor: Monitor, systems: Systems): void {
  const { _patches: patches, _objects: objects } = monitor;
  const { tweens, time, add } = systems;
  const claim = (instance: object | undefined): object | undefined => {
    const prototype = instance && (Object.getPrototypeOf(instance) as object);
    return prototype && patches._claim(prototype, 'systems') ? prototype : undefined;
  };
  const [managers, clocks, allSystems] = [tweens, time, systems].map(claim);
  monitor._addStage(systems.scene, PHASER);
  if (managers) watchTweens(monitor, managers, Object.getPrototypeOf(add));
  if (clocks) watchClocks(monitor, clocks);
  if (!allSystems) return;
  patches._wrap(allSystems, 'start', (start, self: Systems, args) => {
    monitor._onEntered(self.scene, PHASER);
    return start.apply(self, args);
  });
  for (const name of ['shutdown', 'destroy']) {
    patches._wrap(allSystems, name, (stop, self: Systems, args) => {
      const record = objects._ensureRecord(self.scene, PHASER);
      const result: unknown = stop.apply(self, args);
      objects._leave(record);
      record._isDestroyed = true;
      return result;
    });
  }
}

/** A game object is off stage while it is both inactive and hidden, as in a pool. */
class Scenes implements SceneSource {
  readonly #monitor: Monitor;
  readonly #game: Game;

  constructor(monitor: Monitor, game: Game) {
    this.#monitor = monitor;
    this.#game = game;
  }

  _starting(): ObjectRecord | undefined {
    return this.#onlyOne((status) => status >= START && status < RUNNING);
  }

  _running(): ObjectRecord | undefined {
    return this.#onlyOne((status) => status === RUNNING);
  }

  _poll(): void {
    const objects: object[] = this.#game.scene.scenes.flatMap((scene) => PHASER._childrenOf(scene));
    for (const object of objects as GameObject[]) {
      this.#watchSetActive(object);
      const isRemoved = this.#monitor._objects._ensureRecord(object, PHASER)._isRemoved;
      const isAway = !object.active && !object.visible;
      if (isAway && !isRemoved) this.#monitor._onLeft(object, PHASER);
      if (!isAway && isRemoved) this.#monitor._onEntered(object, PHASER);
      for (const child of PHASER._childrenOf(object)) objects.push(child);
    }
  }

  #onlyOne(hasStatus: (status: number) => boolean): ObjectRecord | undefined {
    const scenes = this.#game.scene.scenes.filter((scene) => hasStatus(scene.sys.settings.status));
    return scenes.length === 1 ? this.#monitor._objects._recordOf(scenes[0]) : undefined;
  }

  /** A pool may use an object again between two polls. */
  #watchSetActive(example: object): void {
    const monitor = this.#monitor;
    const prototype = baseWith(example, 'setActive');
    if (!monitor._patches._claim(prototype, 'active')) return;
    monitor._patches._wrap(prototype, 'setActive', (set, object: GameObject, args) => {
      if (object.active && !args[0]) monitor._onLeft(object, PHASER);
      if (!object.active && args[0]) monitor._onEntered(object, PHASER);
      return set.apply(object, args);
    });
  }
}

/** Keeps each `Scenes` alive for as long as its game, and no longer. */
const scenesByGame = new WeakMap<Game, Scenes>();

export function watchPhaser(monitor: Monitor, game: Game): void {
  const { _patches: patches } = monitor;
  if (!patches._claim(game, 'game')) return;
  const scenes = new Scenes(monitor, game);
  monitor._objects._engines.add(PHASER);
  monitor._sceneSources._add(new WeakRef(scenes));
  scenesByGame.set(game, scenes);
  watchEmitters(monitor, game.events);
  for (const { sys } of game.scene.scenes) watchSystems(monitor, sys);
  scenes._poll();
  const emitters = baseWith(game.events, 'emit');
  if (patches._claim(emitters, 'tree')) watchEvents(monitor, emitters);
}

function watchEvents(monitor: Monitor, emitters: object): void {
  monitor._patches._wrap(emitters, 'emit', (emit, emitter: object, args: [unknown, Systems?]) => {
    const [name, first] = args;
    const isAboutEmitter = first === emitter;
    if (name === 'prestep') monitor._objects._endTurn();
    else if (name === 'boot' && first?.scene?.sys === first && first) watchSystems(monitor, first);
    else if (name === 'addedtoscene' && isAboutEmitter) monitor._onEntered(emitter, PHASER);
    const result: unknown = emit.apply(emitter, args);
    if (name === 'destroy' && isAboutEmitter && PHASER._isObject(emitter))
      monitor._onDestroyed(emitter, PHASER);
    return result;
  });
}
