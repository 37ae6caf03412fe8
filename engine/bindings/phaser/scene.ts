/**
 * Makes a scene's bag follow the scene's status, which Phaser sets before it emits a scene event.
 * The events alone are not enough: a paused scene that is woken gets no `resume` event.
 */
import type { Scene } from 'phaser';
import type { SubscriptionBag } from '../../index.js';
import { intercept } from '../intercept.js';
import { callAndReport } from '../report.js';
import { createBag, type EngineAdapter } from '../tracked-object.js';

// These are the values in `Phaser.Scenes`. Phaser is imported only for its types, so they are
// copied here.
const RUNNING = 5;
const SHUTDOWN = 8;

const isStopped = (scene: Scene): boolean => scene.sys.settings.status >= SHUTDOWN;

/**
 * Each bag of a scene has a hidden parent, which is disabled while the scene is paused. The user
 * therefore keeps control of the bag's own `enabled`.
 */
const pauseBagsByScene = new WeakMap<Scene, Set<SubscriptionBag>>();

function syncWithScene(scene: Scene, pauseBag: SubscriptionBag): void {
  const { status, active } = scene.sys.settings;
  const runs = status === RUNNING || (status < RUNNING && active);
  if (runs !== pauseBag.enabled) callAndReport(runs ? pauseBag.enable : pauseBag.disable, pauseBag);
}

export const SCENE: EngineAdapter<Scene> = {
  _watch(scene, tracked) {
    const pauseBags = new Set<SubscriptionBag>();
    pauseBagsByScene.set(scene, pauseBags);
    scene.sys.events.emit = intercept(scene.sys.events.emit, scene, {
      _before() {
        if (isStopped(scene)) return tracked._end();
        for (const pauseBag of pauseBags) syncWithScene(scene, pauseBag);
      },
    });
  },
  _isDestroyed: isStopped,
  _isReusable: true,
  _canEmbed: false,
  _makeBag(scene, parent) {
    const pauseBags = pauseBagsByScene.get(scene)!;
    const pauseBag = createBag(scene, parent);
    syncWithScene(scene, pauseBag);
    pauseBags.add(pauseBag);
    pauseBag.add(() => pauseBags.delete(pauseBag));
    return pauseBag.child().add(pauseBag);
  },
};
