import { BUILT_IN_ADAPTERS, type Tween } from '../adapters/index.js';
import {
  assertArgument,
  assertNoSurplus,
  checkOptions,
  type OptionRules,
} from '../core/internal/checks.js';
import { auditing, operate, stateOfBag } from '../core/internal/resources.js';
import { bagOf, type Host } from '../extend/hosts.js';
import { adapterFor } from '../tweens/adapter.js';
import { controllerFor } from '../tweens/controller.js';
import { OwnedTween } from '../tweens/owned-tween.js';

const OWN_RULES: OptionRules = {
  onEnd: ["'stop' or 'finish'", (value) => value === 'stop' || value === 'finish'],
};

/**
 * Makes a host the owner of a tween, a sound or an animation. That thing then pauses and resumes
 * with its host, and follows the host's time scale. When the host is disposed, destroyed or cleared,
 * the thing is stopped where it is, and does not complete.
 *
 * If you paused it yourself, resuming the host does not resume it. The callbacks that you set on it
 * keep working. Once a tween has finished or been killed, the host stops owning it, by the next
 * `Tick` at the latest. So call `own` again each time that you restart a tween. A sound, a sprite's
 * animation or an action stays owned between its playbacks.
 *
 * @param host - A bag, an entity or a connected engine's object. If it has already ended, the thing
 * is stopped at once.
 * @param tween - A tween, a sound or an animation of Phaser, Pixi, three.js, GSAP, tween.js,
 * anime.js, Motion, Howler or the DOM, or any other object with `stop()`. For one playback of a
 * `Howl`, pass `{ howl, id }`.
 * @param options - With `onEnd: 'finish'`, the tween jumps to its end and completes when the host
 * ends. The default is `'stop'`.
 * @returns The tween. An `await` of it may never resume once it has been stopped, and a Phaser tween
 * is not a promise at all. So wait for a tween with `wait` or `waitFor`.
 * @throws `TypeError` if an argument or an option is wrong, or if `onEnd` is `'finish'` for
 * something that cannot finish. If this call pauses or stops the tween, it also throws any error
 * from the tween's callbacks.
 * @example
 * own(bag, scene.tweens.add({ targets: sprite, alpha: 0, yoyo: true, repeat: -1 }));
 * own(bag, gsap.to(spark, { alpha: 0, onComplete: () => spark.destroy() }), { onEnd: 'finish' });
 */
export function own<Owned extends Tween>(
  host: Host<unknown>,
  tween: Owned,
  options?: { readonly onEnd?: 'stop' | 'finish' | undefined },
): Owned;
export function own(
  host: Host<unknown>,
  tween: Tween,
  options?: { readonly onEnd?: string | undefined },
  surplus?: unknown,
): Tween {
  const bag = bagOf(host);
  const state = stateOfBag(bag);
  // If a debugging tool is attached, tell it where `own` was called.
  state._probe?.site?.(new Error(), own);
  const adapter = adapterFor(tween, BUILT_IN_ADAPTERS);
  assertArgument(
    adapter,
    'a sound, a Phaser or GSAP tween, an Animation, or an object with stop()',
    tween,
  );
  checkOptions(options, OWN_RULES);
  assertNoSurplus(surplus);
  const controller = controllerFor(tween, adapter);
  if (options?.onEnd === 'finish') {
    const expected = "something that can finish, for onEnd: 'finish'";
    const isEndless = !adapter.isDestroyed?.() && adapter.isEndless?.();
    assertArgument(!isEndless, `${expected} (this one is endless)`, tween);
    assertArgument(adapter.finish, `${expected} (this kind cannot jump to its end)`, tween);
    controller._finishesOnEnd = true;
  }
  auditing._hooks?._onOwn(controller, bag, tween);
  operate(state, () => {
    if (bag.disposed) controller._stop();
    else if (!controller._isOwnedBy(bag)) new OwnedTween(bag, own, controller)._register();
  });
  return tween;
}
