/** Bags that stand for their owner's life. An entity's is one. */
import { demand } from '../checks/arguments.js';
import { attempt, type Errors, join } from '../checks/collected.js';
import { ticketFor } from '../delivery/guard.js';
import type { Hub } from '../delivery/hub.js';
import { catchUp } from '../delivery/settle.js';
import { dropEventsAbout } from '../delivery/subscribe.js';
import { Destroyed } from '../events/destroyed.js';
import type { Target } from '../events/types.js';
import { keyOf } from '../store/store.js';
import { endTicket } from '../store/subscriptions.js';
import { allAimedAt } from '../store/targets.js';
import type { Ticket } from '../store/types.js';
import { BagNode, type Ending, hubOfBag, ownerOf } from './bag-node.js';

/** The bus is called by its public methods, which a subclass may have overridden. */
interface Bus {
  emit(event: object): unknown;
  dropTarget(target: Target): void;
}

/** A life whose last steps are running. A pool may begin the owner's next from inside them. */
interface Farewell {
  readonly _hub: Hub;
  readonly _owner: Target;
  /** Once the next life has begun: what was aimed at this one, and so all that may end with it. */
  _aimed?: Ticket[];
}

/** Innermost last. */
const farewells: Farewell[] = [];

/** In place of the ending of an entity whose life is over. */
const OVER = null;

function announce(hub: Hub, event: Destroyed): Errors {
  const bus = hub._bus as Bus;
  return attempt(bus.emit, bus, event);
}

function drop(hub: Hub, owner: Target): Errors {
  const bus = hub._bus as Bus;
  return attempt(bus.dropTarget, bus, owner);
}

const endLife: Ending = (hub, bag, cleanUp) => {
  const owner = ownerOf(bag) as Target | undefined;
  // A weak bag's owner has been collected.
  if (owner === undefined) return cleanUp(hub, bag);
  const farewell: Farewell = { _hub: hub, _owner: owner };
  let errors: Errors;
  farewells.push(farewell);
  try {
    errors = join(cleanUp(hub, bag), announce(hub, new Destroyed(owner)));
  } finally {
    farewells.pop();
  }
  if (!farewell._aimed) return join(errors, drop(hub, owner));
  for (const ticket of farewell._aimed) endTicket(hub._store, ticket, 'target dropped');
  return join(errors, catchUp(hub));
};

export function demandMortal(owner: unknown): void {
  demand(owner != null, 'an object or an id to own a lifetime', owner);
}

/** Makes a new bag stand for its owner's life. */
export function beginLife(hub: Hub, bag: BagNode): void {
  bag._ending = endLife;
  const owner = ownerOf(bag);
  for (const farewell of farewells) {
    if (farewell._hub !== hub || farewell._owner !== owner || farewell._aimed) continue;
    const rows = allAimedAt(hub._store, keyOf(hub._store, owner));
    farewell._aimed = rows.map((row) => ticketFor(hub, row));
    dropEventsAbout(hub, owner);
  }
}

/** The last steps of a kind of owner that has one life only, a hook, and an event of its own. */
export function endingOnce<Owner extends object>(
  hook: (this: Owner) => void,
  eventFor: (owner: Owner) => Destroyed,
): Ending {
  return (hub, bag, cleanUp) => {
    const owner = bag._owner as Owner;
    let errors = join(cleanUp(hub, bag), attempt(hook, owner));
    errors = join(errors, announce(hub, eventFor(owner)));
    bag._ending = OVER;
    return join(errors, drop(hub, owner));
  };
}

/** Makes a new bag stand for the one life of its owner. */
export function beginOnlyLife(bag: BagNode, ending: Ending): void {
  bag._ending = bag._disposed ? OVER : ending;
}

/** Whether a target is an entity of this bus whose life is over, so that no wait for it can end. */
export function isGone(hub: Hub, target: unknown): boolean {
  const bag = (target as { subscriptions?: unknown } | undefined)?.subscriptions;
  if (!(bag instanceof BagNode)) return false;
  return bag._ending === OVER && bag._owner === target && hubOfBag(bag) === hub;
}
