import { CancelableEvent, GameEvent } from 'knell';

export class Ping extends GameEvent('Ping') {}
export class LoudPing extends GameEvent('LoudPing', Ping) {}
export class Pong extends GameEvent('Pong') {}
export class Attack extends GameEvent('Attack', CancelableEvent) {}

export class Hit extends GameEvent('Hit') {
  readonly target: object | string | number;
  readonly amount: number;

  constructor(target: object | string | number, amount = 1) {
    super();
    this.target = target;
    this.amount = amount;
  }
}
export class CriticalHit extends GameEvent('CriticalHit', Hit) {}

/** `note('a')` is a new handler that writes 'a' to `log`. */
export function recorder() {
  const log: unknown[] = [];
  return { log, note: (entry: unknown) => () => void log.push(entry) };
}

export const failWith = (error: unknown) => (): never => {
  throw error;
};

export function thrownBy(action: () => unknown): unknown {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

/** The errors in the `AggregateError` that an action throws. */
export const allThrownBy = (action: () => unknown): unknown[] =>
  (thrownBy(action) as AggregateError).errors;

export const nextTask = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/** The rejections that nothing handles while an action runs and settles. */
export async function unhandledIn(action: () => unknown): Promise<unknown[]> {
  const seen: unknown[] = [];
  const listeners = process.listeners('unhandledRejection');
  process.removeAllListeners('unhandledRejection').on('unhandledRejection', (e) => seen.push(e));
  try {
    await action();
    await nextTask();
  } finally {
    process.removeAllListeners('unhandledRejection');
    for (const listener of listeners) process.on('unhandledRejection', listener);
  }
  return seen;
}
