/** Every handler adds to this, and every run checks the sum. */
export const tally = { calls: 0 };

export interface Hit<Unit> {
  readonly target: Unit;
  readonly amount: number;
}

/**
 * A world of units with five subscriptions each: four broadcast classes, and hits aimed at the unit.
 * Two systems hear every hit.
 */
export interface World<Unit = unknown> {
  spawn(): Unit;
  destroy(unit: Unit): void;
  disable(unit: Unit): void;
  enable(unit: Unit): void;
  /** Emits one of the four broadcast classes. */
  broadcast(): void;
  hit(unit: Unit): void;
}

export type Listener = (event: { readonly amount: number }) => void;

/** One library, used in its best documented way. */
export interface Contestant {
  world(): World;
  /** Subscribes each row of handlers to its own class. The result emits the class of that index. */
  mixed(handlers: Listener[][]): (index: number) => void;
  /** Subscribes one handler. The result emits a new event. */
  single(handler: Listener): (amount: number) => void;
}

export const armour: Listener = (hit) => {
  tally.calls += hit.amount;
};
export const score: Listener = (hit) => {
  tally.calls += hit.amount;
};
