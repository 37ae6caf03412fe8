/** What follows a change to the store, once that is whole again. */
import { type Errors, join, raise } from '../checks/collected.js';
import { pack } from '../store/pack.js';
import type { Hub } from './hub.js';
import type { Chore } from './types.js';

export function schedule(hub: Hub, chore: Chore): void {
  hub._chores ??= [];
  hub._chores.push(chore);
}

/** Runs the users' code that the changes so far call for, and returns its errors. */
export function catchUp(hub: Hub): Errors {
  let errors: Errors;
  while (hub._store._crossed === true || hub._chores !== undefined)
    errors = join(errors, runChores(hub));
  if (hub._store._loose && hub._depth === 0) packNow(hub);
  return errors;
}

/** Finishes an operation that changed the store, and throws what it has collected. */
export function settle(hub: Hub, errors?: Errors): void {
  raise(join(errors, catchUp(hub)));
}

/** No emit may be in flight. */
export function packNow(hub: Hub): void {
  pack(hub._store);
  hub._stack = [];
  hub._stackTop = 0;
}

/** Takes the whole batch first, so that an operation inside a chore runs only its own. */
function runChores(hub: Hub): Errors {
  const chores = [...(hub._chores ?? []), ...(hub._store._crossed ? hub._observers : [])];
  hub._chores = undefined;
  hub._store._crossed = false;
  let errors: Errors;
  for (const chore of chores) errors = join(errors, chore._run());
  return errors;
}
