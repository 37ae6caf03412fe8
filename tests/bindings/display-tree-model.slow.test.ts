import { headlessApp } from '../support/connected-pixi.js';
import { gsap } from 'gsap';
import { EventBus } from 'knell';
import * as pixi from 'knell/pixi';
import * as three from 'knell/three';
import { Container } from 'pixi.js';
import { Group, type Object3D, Scene } from 'three';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { advanceGsap } from '../support/gsap-clock.js';
import { runTreeProgram, type TreeChange } from '../support/tree-model.js';

const RUNS = Number(process.env['MODEL_RUNS'] ?? 60);

const reportError = vi.fn();
beforeEach(() => void vi.stubGlobal('reportError', reportError.mockClear()));
afterEach(() => void vi.unstubAllGlobals());

function tween(object: object, key: string, isEndless: boolean, onUpdate: () => void): void {
  gsap.to(object, { [key]: 1e8, duration: 1e5, repeat: isEndless ? -1 : 0, onUpdate });
}

const PIXI_ADDS: TreeChange<Container>[] = [
  (object, parent) => parent.addChild(object),
  (object, parent) => parent.addChildAt(object, 0),
  (object, parent) => parent.reparentChildAt(object, 0),
  (object, parent) => object.parent !== parent && parent.reparentChild(object),
];

const PIXI_CHANGES: TreeChange<Container>[] = [
  ...PIXI_ADDS,
  ...PIXI_ADDS,
  ...PIXI_ADDS,
  (object, parent) => {
    const [old] = parent.children;
    const isAllowed = old && object.parent !== parent;
    return isAllowed && parent.replaceChild(old, object);
  },
  (object) => object.parent?.setChildIndex(object, 0),
  (object) => object.parent?.swapChildren(object, object.parent.children[0]!),
  (object) => object.parent?.removeChild(object),
  (object) => object.parent?.removeChildAt(0),
  (object) => object.removeChildren(),
  (object) => object.removeFromParent(),
  (object) => object.destroy(),
  (object) => object.destroy({ children: true }),
];

test('in random programs on Pixi, each bag and tween gets what the rules say', async () => {
  for (let seed = 0; seed < RUNS; seed++) {
    const { app, stage, frame } = headlessApp();
    const bus = new EventBus();
    const loop = pixi.connect(app, bus, { gsap });
    const engine = {
      bus,
      stage,
      changes: PIXI_CHANGES,
      create: () => new Container(),
      bagFor: pixi.bagFor,
      parentOf: (object: Container) => object.parent,
      isDestroyed: (object: Container) => object.destroyed,
      tween,
      frame,
    };
    await runTreeProgram(engine, seed).finally(() => loop.dispose());
    gsap.globalTimeline.clear();
  }
  expect(reportError.mock.calls).toEqual([]);
});

const disposed = new WeakSet<Object3D>();

const THREE_ADDS: TreeChange<Object3D>[] = [
  (object, parent) => parent.add(object),
  (object, parent) => parent.attach(object),
  // React Three Fiber inserts a child like this.
  (object, parent) => {
    if (object.parent) return;
    object.parent = parent;
    parent.children.unshift(object);
    object.dispatchEvent({ type: 'added' });
  },
];

const THREE_CHANGES: TreeChange<Object3D>[] = [
  ...THREE_ADDS,
  ...THREE_ADDS,
  ...THREE_ADDS,
  (object) => object.parent?.remove(object),
  (object) => object.clear(),
  (object) => object.removeFromParent(),
  (object) => {
    object.traverse((each) => {
      disposed.add(each);
      each.dispose();
    });
    object.removeFromParent();
  },
];

test('in random programs on three.js, each bag and tween gets what the rules say', async () => {
  for (let seed = 0; seed < RUNS; seed++) {
    const stage: Object3D = new Scene();
    const bus = new EventBus();
    const loop = three.connect(stage, bus, { gsap });
    const engine = {
      bus,
      stage,
      changes: THREE_CHANGES,
      create: (): Object3D => new Group(),
      bagFor: three.bagFor,
      parentOf: (object: Object3D) => object.parent,
      isDestroyed: (object: Object3D) => disposed.has(object),
      tween,
      frame(ms: number) {
        advanceGsap(ms);
        loop.frame(ms);
      },
    };
    await runTreeProgram(engine, seed).finally(() => loop.dispose());
    gsap.globalTimeline.clear();
  }
  expect(reportError.mock.calls).toEqual([]);
});
