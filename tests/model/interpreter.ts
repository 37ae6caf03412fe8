import {
  CancelableEvent,
  Destroyed,
  type Entity,
  EntityDestroyed,
  EventBus,
  GameEvent,
} from 'knell';
import type { Subscription, SubscriptionBag } from 'knell';
import type { Program, Step } from './programs.js';

class Base {
  id = 0;
  target: unknown;
}
class Middle extends GameEvent('Middle', Base) {}
class Leaf extends Middle {}
class Stoppable extends CancelableEvent {
  id = 0;
  target: unknown;
}
class StoppableLeaf extends Stoppable {}

export const EMITTED = [Base, Base, Middle, Leaf, Stoppable, StoppableLeaf];
const HEARD = [...EMITTED, ...([EntityDestroyed, Destroyed] as unknown as (typeof Base)[])];
class Unheard {}
/** How many steps handlers may take for each step of the main program. */
const FUEL = 24;
/** An owner and target that is no object, and is falsy too. */
export const ID = '';

const nth = <T>(items: T[], index: number) => items[index % items.length]!;

const describe = (error: unknown): unknown =>
  error instanceof AggregateError
    ? error.errors.map(describe)
    : error instanceof Error
      ? error.name
      : error;

/** Runs a program on a bus, real or model, and returns all that can be seen of it. */
export function run(
  program: Program,
  makeBus: (options: object) => EventBus,
  makeEntity: (parent: EventBus | Entity | SubscriptionBag) => Entity,
): unknown[] {
  const log: unknown[] = [];
  const onError = (error: unknown) => log.push(['onError', describe(error)]);
  const bus = makeBus({ maxDepth: program.maxDepth, ...(program.withOnError && { onError }) });
  const entities = [makeEntity(bus), makeEntity(bus)];
  const bags: SubscriptionBag[] = entities.map((entity) => entity.subscriptions);
  const handles: Subscription[] = [];
  /** For each `whileListening`, how often it has started and stopped. */
  const switches: number[] = [];
  let burst: SubscriptionBag | undefined;
  let fuel = 0;
  let events = 0;

  const handlers = program.scripts.map((script, index) => {
    const handler = function (this: unknown, event: Partial<Base>) {
      log.push([
        index,
        [ID, ...entities].indexOf(this as Entity),
        event.constructor.name,
        event.id,
      ]);
      for (const step of script) if (fuel-- > 0) perform(step, event);
      return event.id! % 3;
    };
    return Object.defineProperty(handler, 'name', { value: `handler${index}` });
  });

  function perform(step: Step, current?: object) {
    // The newest are likeliest to be alive.
    const bag = nth(bags.slice(-5), step.bag);
    const [type, handler] = [nth(HEARD, step.type), nth(handlers, step.handler)];
    const target = nth([ID, ...entities.slice(-2)], step.target);
    const { priority, once, replay } = step;
    const aim = step.aimed ? { target } : {};
    const filter = step.filtered ? nth(handlers, step.target) : undefined;
    const options = { priority, once, replay, filter, ...aim };
    const event = () => Object.assign(new (nth(EMITTED, step.type))(), { id: ++events, target });

    const acts: Record<Step['act'], () => unknown> = {
      on: () => handles.push(bus.on(type, handler, options)),
      bagOn: () => void bag.on(type, handler, options),
      onOwner: () => void bag.on(type, handler, { ...options, target: bag.owner as object }),
      onAny: () => handles.push(bus.onAny(handler, { priority })),
      // Enough to give a bag its index and, if not called mid-dispatch, a bucket holes worth a copy.
      crowd() {
        for (let i = current ? 18 : step.once ? 120 : 18; i > 0; i--) {
          bag.on(type, () => void log.push(i), aim);
        }
      },
      // The model has no room to give back. On the bus, what is made meanwhile gets renumbered.
      burst() {
        if (!(bus instanceof EventBus)) return;
        burst?.dispose();
        if (!step.once) return;
        burst = bus.bag();
        burst.disable();
        for (let i = 0; i < 4200; i++)
          burst.child().on(Unheard, handlers[0]!, { target: 'far' as never });
      },
      off: () => bus.off(type, handler),
      bagOff: () => bag.off(type, handler),
      dispose: () => handles.length && nth(handles.slice(-6), step.target).dispose(),
      disable: () => bag.disable(),
      enable: () => bag.enable(),
      bounce: () => [bag.disable(), bag.enable()],
      child: () => bags.push(bag.child()),
      independent: () => bags.push(bag.child(bag.owner, { independent: true })),
      // The first two bags are chosen often, so that the same key of the same bag comes up again.
      renew() {
        const child = (step.aimed ? bag : nth(bags, step.bag % 2)).renew(step.once);
        bags.push(child);
        if (!step.filtered) child.add(() => handler.call(undefined, {}));
      },
      spawn() {
        entities.push(makeEntity(step.once ? bus : step.aimed ? bag : nth(entities, step.bag)));
        bags.push(entities.at(-1)!.subscriptions);
      },
      live: () =>
        bags.push(step.once ? bag.child(ID, { lifetime: true }) : bus.bag(ID, { lifetime: true })),
      move: () => void bag.moveTo(step.once ? bus : nth(bags.slice(-6), step.target)),
      whileListening() {
        const index = switches.push(0) - 1;
        const flip = () => void switches[index]!++;
        handles.push(bag.whileListening(() => (flip(), flip)));
      },
      destroy: () => bag.dispose(),
      cleanup: () => void bag.add(() => handler.call(undefined, {})),
      bagClear: () => bag.clear(),
      dropTarget: () => bus.dropTarget(target),
      emit: () => bus.emit(event()),
      enqueue: () => bus.enqueue(event()),
      flush: () => bus.flush(),
      discard: () => bus.discard(),
      retain: () => bus.retain(event()),
      release: () => bus.release(type),
      cancel: () => current instanceof CancelableEvent && current.cancel(),
      throw() {
        throw `error ${log.length}`;
      },
      clear: () => step.once && bus.clear(),
    };
    const result = acts[step.act]();
    const counts = [bus.listenerCount(), bus.listenerCount(type), bus.queued, bag.size];
    const state = [
      bus.hasListeners(type, target),
      bus.retained(type, aim.target)?.id,
      bag.listening,
    ];
    log.push([step.act, result, ...counts, ...state, ...switches]);
  }

  for (const step of program.main) {
    fuel = FUEL;
    try {
      perform(step);
    } catch (error) {
      log.push(['thrown', describe(error)]);
    }
  }
  log.push(
    handles.map((handle) => handle.active),
    bags.map((bag) => [bag.size, bag.enabled, bag.disposed]),
  );
  return log;
}
