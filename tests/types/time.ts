/** Compiled against the built package by each supported TypeScript, with `declaration` on. */
import { DataEvent, Entity, EventBus } from 'knell';
import { after, all, every, race, script, sleep, until, type Wait } from 'knell/time';

type Same<A, B> = [A, B] extends [B, A] ? true : false;
const same = <A, B>(_: Same<A, B>) => {};

class Died extends DataEvent('Died')<{ target: Entity; killer: string }> {}

export function* count(): Wait<number> {
  yield* sleep(1);
  return 1;
}

export function* inferred() {
  return (yield* until(Died)).killer;
}

export class Boss extends Entity {
  rage = 0;

  begin(): number {
    every(this, 500, this.roar);
    every(this.subscriptions.child(), 500, this.roar);
    script(this, this.fight);
    script(this.subscriptions, function* () {
      const results = yield* all([until(Died, { target: this }), count(), inferred()]);
      same<typeof results, [Died, number, string]>(true);
      const list = yield* all([this].map((target) => until(Died, { target })));
      same<typeof list, Died[]>(true);
      const first = yield* race([until(Died, { filter: (died) => died.killer }), sleep(1)]);
      same<typeof first, Died | undefined>(true);
    });
    return after(this, 1, function () {
      this.rage++;
    }).remainingMs;
  }

  roar(): void {}

  *fight(): Wait {
    this.rage = yield* count();
  }
}

const bus = new EventBus();
const boss = new Boss(bus);
const once = after(boss, 1, () => void once.dispose());

// @ts-expect-error: a bus is no bag
after(bus, 1, () => {});
// @ts-expect-error: a handler that needs another this
after(bus.bag(), 1, function (this: Boss) {});
// @ts-expect-error: a handler that needs an argument
every(boss, 1, (_: number) => {});
// @ts-expect-error: an async generator function
script(boss, async function* () {});
// @ts-expect-error: a yield without its star
script(boss, function* () {
  yield sleep(1);
});
// @ts-expect-error: a target of the wrong type
until(Died, { target: 7 });
// @ts-expect-error: a generator function that was not called
all([count]);
