/** Reports the changes of Phaser's display tree that an object's own events do not show. */

import { patch } from '../patch.js';
import { type GameObject, observeActive, phaser } from './engine.js';
import type { Examples } from './examples.js';
import { type Around, holderOf, type Undo, usePatch, wrapMethod } from './patches.js';

const mayBeWatched = (moved: unknown): unknown =>
  Array.isArray(moved) || (moved && phaser.isWatched(moved as GameObject));

/**
 * Phaser moves an object by first returning it to its scene. That step must not count, or a sprite
 * that moves between two paused containers would resume for a moment.
 */
function move(moved: unknown, method: Function, self: object, args: unknown[]): unknown {
  if (!mayBeWatched(moved)) return method.apply(self, args);
  const objects = [moved].flat().filter(Boolean) as GameObject[];
  for (const object of objects) phaser.beginMove(object);
  try {
    return method.apply(self, args);
  } finally {
    for (const object of objects) phaser.endMove(object);
  }
}

/**
 * Brackets a method that moves its own object or its first argument. Unlike `wrapMethod`, this
 * creates no array for an object that Knell does not watch, which made each move a third slower.
 */
function wrapMove(example: object, name: string, movesSelf: boolean): Undo {
  const prototype = holderOf(example, name);
  return usePatch(prototype, name, () =>
    patch(prototype, name, (method) => {
      return function (first) {
        const moved = movesSelf ? this : first;
        if (!mayBeWatched(moved)) return method.apply(this, arguments as never);
        return move(moved, method, this, [...arguments]);
      };
    }),
  );
}

/** Only a display list and a layer have `addChildCallback`. Other lists hold other things. */
const movesIntoList: Around<object> = (method, list, args) =>
  move('addChildCallback' in list && args[0], method, list, args);

/** Catches the first assignment to `active`, which each constructor makes. */
function observeNewObjects(example: object): Undo {
  const prototype = holderOf(example, 'setActive');
  return usePatch(prototype, 'active', () => {
    Object.defineProperty(prototype, 'active', {
      configurable: true,
      set(this: GameObject, value: boolean) {
        observeActive(this, value);
      },
    });
    return () => Reflect.deleteProperty(prototype, 'active');
  });
}

export function followTree({ sprite, container, layer, displayList }: Examples): Undo[] {
  // A layer of Phaser 3 does not extend `GameObject`, and one of Phaser 4 does not extend `List`.
  const objects = [sprite, layer].filter((each) => each !== undefined);
  const lists = [displayList, layer].filter((each) => each !== undefined);
  const containers = [container].filter((each) => each !== undefined);
  return [
    ...objects.map(observeNewObjects),
    ...objects.map((object) => wrapMove(object, 'addToDisplayList', true)),
    ...lists.map((list) => wrapMethod(list, 'add', movesIntoList)),
    ...lists.map((list) => wrapMethod(list, 'addAt', movesIntoList)),
    ...containers.map((each) => wrapMove(each, 'addHandler', false)),
  ];
}
