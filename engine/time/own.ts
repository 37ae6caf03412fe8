import { BUILT_IN_ADAPTERS, type Tween } from '../adapters/index.js';
import { assertArgument } from '../core/internal/checks.js';
import { operate, stateOfBag } from '../core/internal/resources.js';
import { bagOf, type Host } from '../extend/hosts.js';
import { adapterFor } from '../tweens/adapter.js';
import { controllerFor } from '../tweens/controller.js';
import { OwnedTween } from '../tweens/owned-tween.js';

/**
 * Makes a bag or an entity, called the host, the owner of a tween. The tween then pauses and
 * resumes with its host, and follows the host's time scale. When the host is disposed, destroyed or
 * cleared, the tween is stopped where it is, and does not complete.
 *
 * If you paused the tween yourself, resuming the host does not resume the tween. The callbacks that
 * you set on the tween keep working. Once a tween has finished or been killed, the host stops
 * owning it, by the next `Tick` at the latest. So call `own` again each time that you restart a
 * tween.
 *
 * @param host - A bag or an entity. If it is already disposed, the tween is stopped at once.
 * @param tween - A tween or chain of Phaser 3.60 or later, a GSAP tween or timeline, the DOM's
 * `Animation`, or any other object with `stop()`.
 * @returns The tween. An `await` of a GSAP tween never resumes once the tween has been stopped. A
 * Phaser tween is not a promise, so wait for it with `yield* waitFor(tween)` in a script.
 * @throws `TypeError` if the tween is of another kind, or the host is not a bag or an entity.
 * If this call pauses or stops the tween, it also throws any error from the tween's callbacks.
 * @example
 * own(bag, scene.tweens.add({ targets: sprite, alpha: 0, yoyo: true, repeat: -1 }));
 * await own(bag, gsap.to(sprite, { x: 100 }));
 */
export function own<Owned extends Tween>(host: Host<unknown>, tween: Owned): Owned {
  const bag = bagOf(host);
  const state = stateOfBag(bag);
  // If a debugging tool is attached, tell it where `own` was called.
  state._probe?.site?.(new Error(), own);
  const adapter = adapterFor(tween, BUILT_IN_ADAPTERS);
  assertArgument(adapter, 'a Phaser or GSAP tween, an Animation, or an object with stop()', tween);
  const controller = controllerFor(tween, adapter);
  operate(state, () => {
    if (bag.disposed) controller._stop();
    else if (!controller._isOwnedBy(bag)) new OwnedTween(bag, own, controller)._register();
  });
  return tween;
}
