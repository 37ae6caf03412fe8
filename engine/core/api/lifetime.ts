/** Bags that stand for their owner's life. An entity's is one. */
import { demand } from '../checks/arguments.js';
import { attempt, type Errors, join } from '../checks/collected.js';
import { isOwn } from '../checks/identity.js';
import { type Guard, ticketFor } from '../delivery/guard.js';
import type { Hub } from '../delivery/hub.js';
import { catchUp } from '../delivery/settle.js';
import { dropEventsAbout } from '../delivery/subscribe.js';
import { Destroyed } from '../events/destroyed.js';
import type { Target } from '../events/types.js';
import { keyOf } from '../store/store.js';
import { allAimedAt } from '../store/targets.js';
import { type BagNode, extrasOf, hubOfBag, type Life, ownerOf } from './bag-node.js';

/** The bus is called by its public methods, which a subclass may have overridden. */
interface Bus {
  emit(event: object): unknown;
  dropTarget(target: Target): void;
}

const ANY_LIFE: Life = { _renewable: true, _event: (owner: Target) => new Destroyed(owner) };

export function demandMortal(owner: unknown): void {
  demand(owner != null, 'an object or an id to own a lifetime', owner);
}

/** Makes a new bag stand for its owner's life. That of a bag born disposed is already over. */
export function beginLife(hub: Hub, bag: BagNode, life = ANY_LIFE): void {
  bag._life = bag._disposed ? null : life;
  if (!bag._disposed && hub._endingLives.size > 0) supersede(hub, ownerOf(bag));
}

/** A pool may begin an owner's next life while the last is ending, and that must not drop it. */
function supersede(hub: Hub, owner: unknown): void {
  const last = hub._endingLives.get(owner) as BagNode | undefined;
  if (!last) return;
  hub._endingLives.delete(owner);
  const rows = allAimedAt(hub._store, keyOf(hub._store, owner));
  const aimed = rows.map((row) => ticketFor(hub, row) as Guard);
  for (const guard of aimed) guard._doomed = true;
  extrasOf(last)._doomed = aimed;
  dropEventsAbout(hub, owner);
}

/** The first step of a life's end, as its bag is disposed. It runs no user code. */
export function noteEnding(hub: Hub, bag: BagNode, life: Life): void {
  if (life._renewable) hub._endingLives.set(ownerOf(bag), bag);
}

/** The last steps, after the bag's cleanups. */
export function endLife(hub: Hub, bag: BagNode, life: Life): Errors {
  const bus = hub._bus as Bus;
  const owner = ownerOf(bag);
  let errors = life._hook && attempt(life._hook, owner);
  // The owner of a weak bag may have been collected.
  const isThere = owner !== undefined;
  if (isThere) errors = join(errors, attempt(bus.emit, bus, life._event(owner as never)));
  bag._life = null;
  if (life._renewable && hub._endingLives.get(owner) === bag) hub._endingLives.delete(owner);

  const doomed = bag._extras?._doomed;
  if (!doomed) return isThere ? join(errors, attempt(bus.dropTarget, bus, owner)) : errors;
  for (const guard of doomed.splice(0)) if (guard._doomed) guard._end('target dropped');
  return join(errors, catchUp(hub));
}

/** Whether a target is an entity of this bus whose life is over, so that no wait for it can end. */
export function isGone(hub: Hub, target: unknown): boolean {
  const bag = isOwn(target, 'Entity') && (target as { subscriptions: BagNode }).subscriptions;
  return bag && bag._life === null && bag._owner === target && hubOfBag(bag) === hub;
}
