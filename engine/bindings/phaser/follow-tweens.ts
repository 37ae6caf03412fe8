/** Finds each tween, chain and path tween of a connected game when it begins to play. */

import type { Game, Scene } from 'phaser';
import { type GameObject, isGameObject, isScene, phaser } from './engine.js';
import { type Examples, tweensOf } from './examples.js';
import { type Around, type Undo, usePatch, wrapMethod } from './patches.js';
import { isDone, type Tween, TweenFollower, tweensIn } from './tween-follower.js';

type PathFollower = GameObject & { readonly pathTween?: Tween | null };

/** A game that is not connected may use the same classes. */
const connectedGames = new WeakSet<Game>();

/** A path tween changes only a number, from which its follower takes its position. */
const pathFollowers = new WeakMap<Tween, PathFollower>();

const isPlaying = (tween: Tween): boolean => !tween.isPending() && !isDone(tween);

/** Whether a tween of this value follows its bag. */
export const isTarget = (value: unknown): value is GameObject | Scene =>
  isGameObject(value) || isScene(value);

/** A tween inside a chain has no scene. Its chain is followed in its place. */
function follow(tween: Tween): void {
  const game = tween.parent?.scene?.sys.game;
  if (!game || !connectedGames.has(game) || !isPlaying(tween)) return;
  const follower = pathFollowers.get(tween);
  const all = follower
    ? [follower]
    : (tween.targets ?? tweensIn(tween).flatMap((each) => each.targets));
  const targets = all.filter(isTarget);
  if (targets.length > 0)
    phaser.follow(tween, targets, new TweenFollower(tween, targets.length < all.length));
}

function followPath(follower: PathFollower): void {
  if (!follower.pathTween) return;
  pathFollowers.set(follower.pathTween, follower);
  follow(follower.pathTween);
}

/** Follows the tween after a call, if `begins` was true for it before the call. */
const followsIf =
  (begins: (tween: Tween) => boolean): Around<Tween> =>
  (method, tween, args) => {
    const isBeginning = begins(tween);
    const result: unknown = method.apply(tween, args);
    if (isBeginning) follow(tween);
    return result;
  };

/** Phaser also sets a playing tween's state, at the end of its delay and for each loop. */
const onSetState = /* @__PURE__ */ followsIf((tween) => !isPlaying(tween));
const onPlay = /* @__PURE__ */ followsIf((tween) => tween.paused);
const onChange = /* @__PURE__ */ followsIf(isPlaying);

const onStartFollow: Around<PathFollower> = (method, follower, args) => {
  const result: unknown = method.apply(follower, args);
  followPath(follower);
  return result;
};

/** Follows what was already playing when the game was connected. */
function followExisting(scene: Scene): void {
  const { updateList } = scene.sys;
  for (const tween of tweensOf(scene)?.getTweens() ?? []) follow(tween as object as Tween);
  const justAdded: object[] = Reflect.get(updateList, '_pending');
  for (const object of [...updateList.getActive(), ...justAdded])
    followPath(object as PathFollower);
}

export function followTweens(game: Game, { tween, chain, follower }: Examples): Undo[] {
  const unlist = usePatch(game, 'tweens', () => {
    connectedGames.add(game);
    return () => connectedGames.delete(game);
  });
  game.scene.scenes.forEach(followExisting);
  const hooks: [object | undefined, string, Around<never>][] = [
    [tween, 'setActiveState', onSetState],
    [tween, 'play', onPlay],
    [tween, 'restart', onChange],
    [chain, 'setStartDelayState', onSetState],
    [chain, 'play', onPlay],
    [chain, 'restart', onChange],
    [chain, 'add', onChange],
    [follower, 'startFollow', onStartFollow],
  ];
  const undos = hooks.flatMap(([example, name, around]) =>
    example ? wrapMethod(example, name, around) : [],
  );
  return [...undos, unlist];
}
