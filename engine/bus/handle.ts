import { disposeKey } from '../store/dispose-key.js';
import type { Subscription } from './types.js';

/** A handle that runs `end` the first time that it is disposed. */
export function handleFor(end: () => void): Subscription {
  let active = true;
  function dispose(): void {
    if (!active) return;
    active = false;
    end();
  }
  return {
    get active() {
      return active;
    },
    dispose,
    [disposeKey]: dispose,
  };
}
