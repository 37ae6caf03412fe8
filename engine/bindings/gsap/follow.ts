/** The `gsap` option of `connect`: GSAP's tweens and timelines follow their targets. */

import { assertArgument, type Engine, type FollowAdapter, hasMethods } from '../../extend/index.js';
import { callAll, Sharing } from '../share.js';
import { dropTarget, writersIn } from './drop-target.js';
import { Playback } from './playback.js';
import { assertPrivateFields, type StartListener, watchStarts } from './starts.js';
import { type Gsap, type GsapAnimation, isTimeline, tweensIn } from './types.js';

/** The option that the `connect` of each engine has. */
export interface GsapOption {
  /**
   * The `gsap` object. Its tweens and timelines then pause and slow with the bags of their targets,
   * and never change a destroyed target.
   */
  readonly gsap?: { readonly globalTimeline: object } | undefined;
}

/** Returns the engine's object that a tween's target is, or is a point of. */
type OwnerOf<Of> = (target: object) => Of | undefined;

interface FollowedEngine {
  readonly engine: Engine<object>;
  readonly ownerOf: OwnerOf<object>;
}

/** GSAP gives an endless animation a duration of 1e10 seconds, which a `timeScale` may divide. */
const ENDLESS_SECONDS = 1e7;

/** One playing of a child of the global timeline. */
class GsapFollower implements FollowAdapter {
  readonly name = 'GSAP tween';
  readonly ownerOf: OwnerOf<object>;
  readonly #following: Following;
  readonly #animation: GsapAnimation;
  #addTargets: ((targets: readonly object[]) => void) | undefined;
  /** The tweens that write to each object or to its points. It is made for the first destroy. */
  #writers: Map<object | undefined, [tween: GsapAnimation, target: object][]> | undefined;

  constructor(following: Following, animation: GsapAnimation, ownerOf: OwnerOf<object>) {
    this.#following = following;
    this.#animation = animation;
    this.ownerOf = ownerOf;
  }

  start(engine: Engine<object>, owners: readonly object[]): void {
    this.#addTargets = engine.follow(this.#animation, owners, this);
  }

  /** Returns whether the child has a target in this follower's engine. */
  add(child: GsapAnimation): boolean {
    const owners = ownersOf(targetsOf(child), this.ownerOf);
    this.#writers = undefined;
    this.#addTargets!(owners);
    return owners.length > 0;
  }

  isDone(): boolean {
    return !this.#following.isActive || !this.#following.playback.isOnRoot(this.#animation);
  }

  isEndless(): boolean {
    return this.#animation.totalDuration() >= ENDLESS_SECONDS;
  }

  setRate(rate: number): void {
    this.#following.playback.setRate(this.#animation, rate);
  }

  dropTarget(owner: object): void {
    this.#writers ??= this.#findWriters();
    for (const [tween, target] of this.#writers.get(owner) ?? []) dropTarget(tween, target);
  }

  stop(): void {
    this.#following.playback.kill(this.#animation);
  }

  detach(): () => void {
    return this.#following.playback.detach(this.#animation);
  }

  #findWriters(): Map<object | undefined, [GsapAnimation, object][]> {
    const writers = new Map<object | undefined, [GsapAnimation, object][]>();
    for (const tween of writersIn(this.#animation)) {
      for (const target of tween.targets!()) {
        const owner = this.ownerOf(target);
        if (!writers.get(owner)?.push([tween, target])) writers.set(owner, [[tween, target]]);
      }
    }
    return writers;
  }
}

const targetsOf = (animation: GsapAnimation): object[] =>
  animation.targets?.() ?? tweensIn(animation).flatMap((tween) => tween.targets!());

/** GSAP also accepts a number or a string as a target. */
function ownersOf(targets: readonly unknown[], ownerOf: OwnerOf<object>): object[] {
  const owners = [];
  for (const target of targets) {
    const owner = typeof target === 'object' && ownerOf(target!);
    if (owner) owners.push(owner);
  }
  return owners;
}

/** Follows the animations of one GSAP, for all the engines that are connected with it. */
class Following implements StartListener {
  readonly playback: Playback;
  /** An engine is listed once for each of its connections. */
  readonly engines: FollowedEngine[] = [];
  readonly #timelines = new WeakMap<GsapAnimation, GsapFollower>();
  /**
   * The animations and children whose targets belonged to no object. They get a second try before
   * GSAP's next frame, because a constructor may tween a point before its object can be found.
   */
  readonly #unmatched: [animation: GsapAnimation, child: GsapAnimation][] = [];
  readonly #stop: () => void;

  constructor(gsap: Gsap) {
    this.playback = new Playback(gsap, () => this.#retry());
    this.#stop = watchStarts(gsap, this.playback, this);
  }

  get isActive(): boolean {
    return this.engines.length > 0;
  }

  dispose(): void {
    this.playback.dispose();
    this.#stop();
  }

  onStart(animation: GsapAnimation): void {
    // `gsap.set` is over before it returns.
    if (!isTimeline(animation) && animation.totalDuration() + animation.delay() === 0) return;
    if (!this.#follow(animation, animation, this.engines)) this.#retryLater(animation, animation);
  }

  onFill(timeline: GsapAnimation, child: GsapAnimation): void {
    if (!this.#fill(timeline, child)) this.#retryLater(timeline, child);
  }

  /** Follows the animations that were playing before an engine was connected. */
  adopt(engine: FollowedEngine): void {
    for (const animation of this.playback.root.getChildren(false))
      this.#follow(animation, animation, [engine]);
  }

  #retryLater(animation: GsapAnimation, child: GsapAnimation): void {
    if (this.isActive && !isTimeline(child)) this.#unmatched.push([animation, child]);
  }

  #retry(): void {
    if (this.#unmatched.length === 0) return;
    for (const [animation, child] of this.#unmatched.splice(0))
      if (this.playback.isOnRoot(animation)) this.#fill(animation, child);
  }

  #fill(animation: GsapAnimation, child: GsapAnimation): boolean {
    const follower = this.isActive && this.#timelines.get(animation);
    return follower ? follower.add(child) : this.#follow(animation, child, this.engines);
  }

  /**
   * Makes an animation follow the targets of `part`, and returns whether an engine has any of them.
   * An animation with targets in several engines follows those of the first.
   */
  #follow(
    animation: GsapAnimation,
    part: GsapAnimation,
    engines: readonly FollowedEngine[],
  ): boolean {
    const targets = targetsOf(part);
    for (const { engine, ownerOf } of engines) {
      const owners = ownersOf(targets, ownerOf);
      if (owners.length === 0) continue;
      const follower = new GsapFollower(this, animation, ownerOf);
      if (isTimeline(animation)) this.#timelines.set(animation, follower);
      follower.start(engine, owners);
      return true;
    }
    return false;
  }
}

const followings = /* @__PURE__ */ new Sharing<Following>();

/**
 * Checks the `gsap` option, and separates it from the options of the loop. Call this before
 * anything is connected.
 */
export function splitGsapOption<Options extends GsapOption>(
  options: Options,
): [gsap: Gsap | undefined, others: Omit<Options, 'gsap'>] {
  assertArgument(typeof options === 'object' && options, 'an options object', options);
  const { gsap: given, ...others } = options;
  const gsap = given as Gsap | undefined;
  if (gsap !== undefined) {
    const isValid = hasMethods(gsap?.core, 'Tween') && hasMethods(gsap.globalTimeline, 'recent');
    assertArgument(isValid, "gsap to be the object from import { gsap } from 'gsap'", gsap);
    assertPrivateFields(gsap);
  }
  return [gsap, others];
}

/**
 * Makes GSAP's animations follow the objects of an engine that has just been connected.
 *
 * @returns The function to call, once, when that connection has ended.
 */
export function followGsap<Of extends object>(
  gsap: Gsap,
  engine: Engine<Of>,
  ownerOf: OwnerOf<Of>,
): () => void {
  const { value: following, release } = followings.join(gsap.globalTimeline, undefined, () => {
    const started = new Following(gsap);
    return [started, () => started.dispose()];
  });
  const { engines } = following;
  const entry = { engine: engine as Engine<object>, ownerOf };
  const isNew = engines.every((each) => each.engine !== entry.engine);
  engines.push(entry);
  if (isNew) following.adopt(entry);
  return callAll([() => engines.splice(engines.indexOf(entry), 1), release]);
}
