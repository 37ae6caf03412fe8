/** Compiled against the built package by each supported TypeScript, with `declaration` on. */
import { CancelableEvent, DataEvent, Destroyed, Entity, EventBus, GameEvent, Tick } from 'knell';

type Same<A, B> = [A, B] extends [B, A] ? true : false;
const same = <A, B>(_: Same<A, B>) => {};

export class Knight extends Entity {}
export class Damaged extends DataEvent('Damaged')<{ target: Knight; amount: number }> {}
export class Healed extends DataEvent('Healed')<{ target: Knight; amount: number }> {}
export class Crit extends DataEvent('Crit', Damaged)<{ readonly factor: number }> {}
export class Fatal extends DataEvent('Fatal', Crit) {}
export class Hit extends DataEvent('Hit', CancelableEvent)<{ target: Knight }> {}
export class Paused extends DataEvent('Paused') {}
export class Saved extends DataEvent('Saved')<{ slot?: number }> {}
export class Autosaved extends DataEvent('Autosaved', Saved)<{ at: number }> {}
export abstract class Input extends GameEvent('Input') {}
export class Jump extends DataEvent('Jump', Input)<{ height: number }> {
  get high(): boolean {
    return this.height > 2;
  }
}

// Wrappers, whose types a declaration file must be able to spell.
export const named = (name: string) => GameEvent(name);
export const namedClass = <Name extends string>(name: Name) => class extends GameEvent(name) {};
export const data = <Name extends string>(name: Name) => DataEvent(name);
export const dataClass = (name: string) => class extends DataEvent(name)<{ id: number }> {};
export const cancelable = <Name extends string>(name: Name) => GameEvent(name, CancelableEvent);
export const Anonymous = class extends DataEvent('Anonymous', Damaged)<{ extra: 1 }> {};

const bus = new EventBus();
const target = new Knight(bus);

bus.emit(new Crit({ target, amount: 5, factor: 2 }));
bus.emit(new Fatal({ target, amount: 5, factor: 2 }));
bus.emit(new Paused());
bus.emit(new Saved());
bus.emit(new Autosaved({ at: 1 }));
bus.emit(new Jump({ height: 1 }));
bus.on(Crit, (crit) => same<[typeof crit.amount, typeof crit.factor], [number, number]>(true), {
  target,
});
bus.on(Crit, (_: Damaged) => {});
bus.on(Jump, (_: Input) => {});
bus.on(Hit, (hit) => hit.cancel());
target.subscriptions.onSelf(Damaged, (damaged) => damaged.amount++).onSelf(Destroyed, () => {});

// @ts-expect-error: a missing field
new Damaged({ target });
// @ts-expect-error: a missing field of the base
new Crit({ target, factor: 2 });
// @ts-expect-error: an extra field
new Damaged({ target, amount: 5, factor: 2 });
// @ts-expect-error: an extra field, beside a base's
new Crit({ target, amount: 5, factor: 2, luck: 1 });
// @ts-expect-error: a field where there are none
new Paused({ luck: 1 });
// @ts-expect-error: a mistyped field
new Damaged({ target, amount: '5' });
// @ts-expect-error: no fields
new Damaged();
// @ts-expect-error: a readonly field stays so
bus.on(Crit, (crit) => crit.factor++);
// @ts-expect-error: a handler for another event of the same shape
bus.on(Damaged, (_: Healed) => {});
// @ts-expect-error: a handler for a subclass
bus.on(Crit, (_: Fatal) => {});
// @ts-expect-error: a target of the wrong type
bus.on(Damaged, () => {}, { target: 7 });
// @ts-expect-error: a base that takes other arguments
DataEvent('Slow', Tick);
