import { recordsIn } from './lane.js';
import { end } from './record.js';
import { heldFor } from './routes.js';
import type { Store } from './store.js';

/** Ends every subscription that is filed under a target's key. */
export function endAimedAt(store: Store, key: unknown): void {
  for (const lane of store._targetedLanes) {
    const held = heldFor(lane, key);
    if (held) recordsIn(held).forEach(end);
  }
}
