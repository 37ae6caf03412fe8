/** `bag.listen` and `bag.unlisten`. */

import { assertHandler } from '../checks/arguments.js';
import { checkSubscription, OPTION, type OptionRules } from '../checks/options.js';
import { runDeferredAndThrow } from '../delivery/deferred.js';
import { SCAN_LIMIT } from '../store/duplicate-index.js';
import { handlerOrRefAt, keyAt, keyOf, rowsOfBag } from '../store/store.js';
import { rowsTargeting } from '../store/target-lists.js';
import { type BagState, stateOfBag } from './bag-state.js';
import { Listener } from './listener.js';
import type { ListenOptions } from './types.js';

const LISTEN_RULES: OptionRules = {
  once: OPTION._flag,
  capture: OPTION._flag,
  passive: OPTION._flag,
};

function findListener(
  bag: BagState,
  source: object,
  name: unknown,
  handler: Function,
): Listener | undefined {
  const store = stateOfBag(bag)._store;
  const key = keyOf(store, source);
  // Scan the list that is likely to be shorter. A sprite's bag has few rows, but its source may
  // have many listeners. A scene's bag has many rows, but each of its sources has few.
  const rows = bag._size > SCAN_LIMIT ? rowsTargeting(store, key) : rowsOfBag(store, bag);
  for (const row of rows) {
    const listener = handlerOrRefAt(store, row);
    if (!(listener instanceof Listener) || keyAt(store, row) !== key) continue;
    if (listener._bag === bag && listener._name === name && listener._handler === handler)
      return listener;
  }
  return undefined;
}

export function listen(
  bag: BagState,
  source: object,
  name: string | symbol,
  handler: Function,
  options: ListenOptions | undefined,
): void {
  Listener._checkSource(source, name);
  checkSubscription(handler, options, LISTEN_RULES);
  if (bag._disposed) return;
  const duplicate = findListener(bag, source, name, handler);
  if (duplicate?._isAttached) {
    duplicate._dropsWithOldLifetime = false;
    return stateOfBag(bag)._probe?.duplicate?.(duplicate._row);
  }
  new Listener(bag, source, name, handler, options)._start();
  duplicate?._dispose();
}

export function unlisten(
  bag: BagState,
  source: object,
  name: string | symbol,
  handler: Function,
): boolean {
  Listener._checkSource(source, name);
  assertHandler(handler);
  const listener = findListener(bag, source, name, handler);
  listener?._end('off');
  runDeferredAndThrow(stateOfBag(bag));
  return listener !== undefined;
}
