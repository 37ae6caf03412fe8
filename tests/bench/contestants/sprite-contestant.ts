/** What the contestants of the sprite workload share. */
import type { EventBus, SubscriptionBag } from 'knell';
import { tally } from './contestant.js';

/** The members of a Pixi or Phaser sprite that the workload uses. */
export interface Sprite {
  health: number;
  ageMs: number;
  on(name: string, handler: Function, context: object): unknown;
  once(name: string, handler: Function, context: object): unknown;
  emit(name: string, event: object): unknown;
  destroy(): void;
}

export interface Engine {
  createSprite(): Sprite;
  /** The name of the event that a sprite emits when it is destroyed. */
  readonly destroyEvent: string;
  /** A commit from before `connect` has none, and its `bagFor` needs the bus. */
  readonly connect: ((bus: EventBus) => unknown) | undefined;
  bagFor(sprite: Sprite, bus: EventBus | undefined): SubscriptionBag<Sprite>;
}

export interface SpriteWorld {
  /** Creates a sprite with three broadcast subscriptions, and one for the hits that target it. */
  spawn(): Sprite;
  tick(): void;
  hit(sprite: Sprite): void;
  /** Emits a new event of one of 16 kinds, each from its own call site. One system handles each. */
  notify(kind: number, x: number): void;
}

export type SpriteContestant = (engine: Engine) => SpriteWorld;

export function onTick(this: Sprite, tick: { deltaMs: number }): void {
  this.ageMs += tick.deltaMs;
  tally.calls++;
}

export function onHit(this: Sprite, hit: { amount: number }): void {
  this.health -= hit.amount;
  tally.calls += hit.amount;
}

export function onOther(): void {
  tally.calls++;
}

export function onNotice(notice: { amount: number }): void {
  tally.calls += notice.amount;
}
