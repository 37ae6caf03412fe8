import { StartStop } from '../delivery/observers.js';
import { beginOperation, endOperation } from '../delivery/operation.js';
import { INACTIVE } from '../store/reasons.js';
import { type BagState, ownerOf } from './bag-state.js';
import { Handle, type Subscription } from './handle.js';
import { Resource } from './resource.js';

/** The resource of `whileListening`, which starts and stops a user's function. */
class WhileListening extends Resource {
  readonly #startStop: StartStop;

  constructor(bag: BagState, start: () => unknown) {
    super(bag, start);
    this.#startStop = new StartStop(start);
  }

  get _kind(): 'whileListening' {
    return 'whileListening';
  }

  override get _ignoredReasons(): number {
    return INACTIVE;
  }

  override _onPause(): void {
    this._onResume();
  }

  override _onResume(): void {
    const bag = this._bag;
    this._defer(() => this.#startStop._follow(() => this._running, ownerOf(bag)));
  }

  protected _onEnd(): void {
    this.#startStop._end();
    this._onResume();
  }
}

export function whileListening(bag: BagState, start: () => unknown): Subscription {
  const resource = new WhileListening(bag, start);
  const operation = beginOperation();
  if (!bag._disposed) resource._register();
  resource._onResume();
  endOperation(resource._state, operation, () => resource._end('disposed'));
  return new Handle(resource);
}
