/**
 * A scene's bag follows its status, which Phaser sets before it emits. The events alone would
 * mislead: a paused scene that is woken gets no `resume`.
 */
import type { Scene } from 'phaser';
import type { SubscriptionBag } from '../../index.js';
import { intercept } from '../intercept.js';
import { bagUnder, type Kind } from '../life.js';
import { reporting } from '../report.js';

// As in `Phaser.Scenes`, which is imported only for its types.
const RUNNING = 5;
const SHUTDOWN = 8;

const isStopped = (scene: Scene): boolean => scene.sys.settings.status >= SHUTDOWN;

/** The hidden parents of a scene's bags. They do the pausing, so `enabled` stays the user's. */
const gatesByScene = new WeakMap<Scene, Set<SubscriptionBag>>();

function follow(scene: Scene, gate: SubscriptionBag): void {
  const { status, active } = scene.sys.settings;
  const runs = status === RUNNING || (status < RUNNING && active);
  if (runs !== gate.enabled) reporting(runs ? gate.enable : gate.disable, gate);
}

export const SCENE: Kind<Scene> = {
  _watch(scene, life) {
    const gates = new Set<SubscriptionBag>();
    gatesByScene.set(scene, gates);
    intercept(scene.sys.events, 'emit', () => {
      if (isStopped(scene)) return life._end();
      for (const gate of gates) follow(scene, gate);
    });
  },
  _isDestroyed: isStopped,
  _isReused: true,
  _makeBag(scene, parent) {
    const gates = gatesByScene.get(scene)!;
    const gate = bagUnder(scene, parent);
    follow(scene, gate);
    gates.add(gate);
    gate.add(() => gates.delete(gate));
    return gate.child().add(gate);
  },
};
