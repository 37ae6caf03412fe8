/**
 * Keeps a GSAP tween from reading or writing a destroyed target, while the tween plays on. GSAP's
 * own `kill(target)` cannot do this, because it ends a tween that has no other target. So this file
 * uses private fields. Their names are strings, so that the build does not shorten them.
 */

import { type GsapAnimation, tweensIn } from './types.js';

/** GSAP's record of one property that a tween changes: the target, and the function that writes. */
interface PropTween {
  readonly t: object;
  r: () => void;
}

const isCallbackOption = (name: string): boolean => /^on[A-Z]|^callbackScope$/.test(name);

/** Returns the tweens that write to targets. A stagger and keyframes have inner tweens for that. */
export function writersIn(animation: GsapAnimation): GsapAnimation[] {
  return tweensIn(animation).flatMap((tween) => {
    if (!tween.timeline) return tween;
    const inner = writersIn(tween.timeline);
    return tween.vars['keyframes'] && !tween.vars['stagger'] ? [tween, ...inner] : inner;
  });
}

/** `tween` is one of the results of `writersIn`. */
export function dropTarget(tween: GsapAnimation, target: object): void {
  const targets = tween.targets!();
  if (!targets.includes(target)) return;
  const writes: PropTween[] = [];
  for (let each = Reflect.get(tween, '_pt'); each; each = Reflect.get(each, '_next'))
    writes.push(each as PropTween);
  // The last target stays listed, so that `killTweensOf` still finds the tween.
  if (targets.every((each) => each === target)) {
    for (const write of writes) write.r = () => {};
    hideProperties(tween);
  } else {
    const others = writes.filter((write) => write.t !== target);
    relink(tween, others);
    removeTarget(tween, target);
  }
  // This inner tween writes the start values of `from` and `fromTo`.
  const startAt = Reflect.get(tween, '_startAt') as GsapAnimation | 0;
  if (startAt) dropTarget(startAt, target);
}

/**
 * A tween reads its target when it starts, and again after `invalidate`. It finds the properties
 * to read by enumerating `vars`. Other tweens may share that object, so the tween gets a copy.
 */
function hideProperties(tween: GsapAnimation): void {
  const vars = { ...tween.vars, startAt: undefined, runBackwards: false };
  for (const name of Object.keys(vars))
    Object.defineProperty(vars, name, { enumerable: isCallbackOption(name) });
  tween.vars = vars;
}

function relink(tween: GsapAnimation, writes: readonly PropTween[]): void {
  Reflect.set(tween, '_pt', writes[0]);
  Reflect.set(tween, '_ptCache', 0);
  writes.forEach((write, at) => {
    Reflect.set(write, '_prev', writes[at - 1]);
    Reflect.set(write, '_next', writes[at + 1]);
  });
}

/** The tweens that have lost a target. */
const shortened = new WeakSet<GsapAnimation>();

function removeTarget(tween: GsapAnimation, target: object): void {
  const targets = tween.targets!();
  // Each of these lists has an item for each target.
  for (const name of ['_targets', '_ptLookup', '_op']) {
    const list = Reflect.get(tween, name) as unknown[] | 0;
    const others = list && Array.from(list).filter((_, at) => targets[at] !== target);
    Reflect.set(tween, name, others);
  }
  if (shortened.has(tween)) return;
  shortened.add(tween);
  // A value such as `(index) => index * 50` must still get each target's original index.
  const vars = (tween.vars = { ...tween.vars });
  for (const [name, value] of Object.entries(vars)) {
    if (typeof value !== 'function' || isCallbackOption(name) || /ease/i.test(name)) continue;
    vars[name] = (_: number, each: object): unknown => value(targets.indexOf(each), each, targets);
  }
}
