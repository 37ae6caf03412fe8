/** How Pixi treats its containers. */

import type { Container } from 'pixi.js';
import { defineEngine, type Engine } from '../../extend/index.js';
import { type Hooks, intercept } from '../intercept.js';
import { Moves } from '../moves.js';
import { Animations } from './animations.js';

export const isContainer = (value: object | undefined): value is Container =>
  typeof (value as Container | undefined)?.removeFromParent === 'function' && 'destroyed' in value!;

const pause = (container: Container): unknown =>
  container.destroyed && pixi.beginDestroy(container);

function end(container: Container): void {
  if (!container.destroyed) return;
  animations.forget(container);
  pixi.endDestroy(container);
}

const REMOVE_CHILDREN: Hooks<Container> = { before: pause };
const REMOVE_FROM_PARENT: Hooks<Container> = { before: pause, after: end };
/**
 * A container returns before its `added` event and leaves after its `removed` event, so that its own
 * bag can listen to both.
 *
 * The `destroyed` event is the only step of `destroy` that Pixi guarantees. It is the fallback in
 * case a later version of Pixi no longer calls the two methods above.
 */
const EMIT: Hooks<Container> = {
  before(container, name) {
    if (name === 'added') moves.arrive(container);
    else if (name === 'destroyed') end(container);
  },
  after: (container, name) => name === 'removed' && pixi.update(container),
};

export const pixi: Engine<Container> = /* @__PURE__ */ defineEngine<Container>({
  // Pixi's `destroy` sets `destroyed`, removes the children, leaves the parent, clears the
  // position, and only then emits `destroyed`. We do not intercept `destroy` itself, because a
  // subclass's `destroy` may need the bag before it calls `super.destroy`.
  watch(container) {
    container.removeChildren = intercept(container.removeChildren, container, REMOVE_CHILDREN);
    container.removeFromParent = intercept(
      container.removeFromParent,
      container,
      REMOVE_FROM_PARENT,
    );
    container.emit = intercept(container.emit, container, EMIT);
  },
  isObject: isContainer,
  parentOf: (container) => container.parent,
  childrenOf: (container) => container.children,
  isDestroyed: (container) => container.destroyed,
  onRateChange: (container) => animations.onRateChange(container),
});

export const moves = /* @__PURE__ */ new Moves(pixi);
export const animations = /* @__PURE__ */ new Animations(pixi);
