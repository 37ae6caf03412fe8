import { KINDS } from './kinds.js';
import type { Monitor } from './monitor.js';
import type { Engine } from './objects.js';
import { baseWith } from './patches.js';
import { watchFunctionList } from './watch-function-list.js';

/** The members of an `Object3D` that are used here. */
interface Object3D {
  readonly isScene?: boolean;
  readonly parent: Object3D | null;
  readonly children: readonly Object3D[];
  readonly position: object;
  readonly rotation: object;
  readonly quaternion: object;
  readonly scale: object;
}

const isInScene = (object: Object3D): boolean =>
  object.parent ? isInScene(object.parent) : object.isScene === true;

const THREE: Engine = {
  _isObject: (value) => 'isObject3D' in value,
  _parentOf: (object: Object3D) => object.parent,
  _childrenOf: (object: Object3D) => object.children,
  _partsOf: (object: Object3D) => [
    object.position,
    object.rotation,
    object.quaternion,
    object.scale,
  ],
  _fields: ['position', 'rotation', 'quaternion', 'scale', 'visible'],
  // `dispose` only frees memory on the GPU, and a disposed object in a scene is still drawn.
  _isGone: (object: Object3D) => !isInScene(object),
};

export function watchThree(monitor: Monitor, scene: object): void {
  const objects = baseWith(scene, 'removeFromParent');
  monitor._addStage(scene, THREE);
  if (!monitor._patches._claim(objects, 'tree')) return;
  monitor._patches._wrap(
    objects,
    'dispatchEvent',
    (dispatch, object: object, args: [{ type: string }]) => {
      const { type } = args[0];
      if (type === 'added') monitor._onEntered(object, THREE);
      else if (type === 'removed') monitor._onLeft(object, THREE);
      const result: unknown = dispatch.apply(object, args);
      if (type === 'dispose') monitor._onDestroyed(object, THREE);
      return result;
    },
  );
  watchFunctionList(monitor, baseWith(scene, 'hasEventListener'), {
    _kind: KINDS._domListener,
    _add: 'addEventListener',
    _others: ['removeEventListener', 'hasEventListener'],
    _position: 1,
    _listOf: (source, name) =>
      (Reflect.get(source, '_listeners') as Record<string, Function[]> | undefined)?.[
        name as string
      ],
  });
}
