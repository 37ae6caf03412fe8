import { recordsIn } from './lane.js';
import { end } from './record.js';
import type { Store } from './store.js';

/** Ends every subscription that is filed under a target's key. */
export function endAimedAt(store: Store, key: unknown): void {
  for (const lane of store._targetedLanes) {
    const held = lane._targets!._get(key);
    if (held) recordsIn(held).forEach(end);
  }
}
