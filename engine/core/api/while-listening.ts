import type { Errors } from '../checks/error-list.js';
import { defer } from '../delivery/deferred.js';
import { StartStop } from '../delivery/observers.js';
import type { EndCause } from '../store/types.js';
import { BagResource } from './bag-resource.js';
import { type BagState, ownerOf } from './bag-state.js';
import { Handle } from './handle.js';
import type { Subscription } from './types.js';

/**
 * The resource for one call of `whileListening`. It starts and stops the user's function as its bag
 * resumes and pauses.
 */
class WhileListening extends BagResource {
  readonly #startStop: StartStop;

  constructor(bag: BagState, start: () => unknown) {
    super(bag, start);
    this.#startStop = new StartStop(start);
  }

  get _kind(): 'whileListening' {
    return 'whileListening';
  }

  _update(bag: BagState): Errors {
    return this.#startStop._update(() => bag._listening, ownerOf(bag));
  }

  _onListeningChanged(): void {
    const bag = this._bag;
    defer(this._state, { _run: () => this._update(bag) });
  }

  override _onEnded(cause: EndCause): void {
    this.#startStop._end();
    this._onListeningChanged();
    super._onEnded(cause);
  }
}

export function whileListening(bag: BagState, start: () => unknown): Subscription {
  const resource = new WhileListening(bag, start);
  if (!bag._disposed) resource._register();
  return new Handle(resource)._orThrow(resource._update(bag));
}
