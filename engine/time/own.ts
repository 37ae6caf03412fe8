import { assertArgument } from '../core/internal/checks.js';
import { controlOf, throwIfAny } from '../core/internal/resources.js';
import { bagOf } from './arguments.js';
import { adapterFor } from './tweens/adapter-for.js';
import { OwnedTween } from './tweens/owned-tween.js';
import { controllerFor } from './tweens/tween-controller.js';
import type { Host, Tween } from './types.js';
/**
 * Ties a tween to a bag or an entity. The tween then pauses, resumes and slows down with its host.
 * When the host ends or is cleared, the tween is stopped where it is, and does not complete. A tween
 * that the user had paused stays paused, and the user's own callbacks keep working. The host
 * forgets a tween that has finished or been killed, by the next `Tick` at the latest. So call
 * `own` again each time that you replay a tween.
 *
 * @param host - A bag or an entity. On a disposed one, the tween is stopped at once.
 * @param tween - A tween or chain of Phaser 3.60 or later, a GSAP tween or timeline, the DOM's
 * `Animation`, or any other object with `stop()`.
 * @returns The tween. An `await` of a GSAP tween never resumes once the host has ended.
 * @throws `TypeError` if the tween is of another kind, or the host is not a bag or an entity.
 * It also throws what a callback of the tween throws if the tween is paused or stopped at once.
 * @example
 * own(bag, scene.tweens.add({ targets: sprite, alpha: 0, yoyo: true, repeat: -1 }));
 * await own(bag, gsap.to(sprite, { x: 100 }));
 */
export function own<Owned extends Tween>(host: Host<unknown>, tween: Owned): Owned {
  const bag = bagOf(host);
  const control = controlOf(bag);
  control._siteHook?.(new Error(), own);
  const adapter = adapterFor(tween);
  assertArgument(adapter, 'a Phaser or GSAP tween, an Animation, or an object with stop()', tween);
  const controller = controllerFor(tween, adapter);
  if (bag.disposed) controller._stop();
  else if (!controller._isOwnedBy(bag)) new OwnedTween(bag, own, controller)._register();
  throwIfAny(control._runDeferred());
  return tween;
}
