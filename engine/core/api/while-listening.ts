import { demand, isFunction } from '../checks/arguments.js';
import type { Errors } from '../checks/collected.js';
import { StartStop } from '../delivery/observers.js';
import { schedule } from '../delivery/settle.js';
import { type BagNode, ownerOf } from './bag-node.js';
import { handleOrThrow } from './handle.js';
import { Tie } from './tie.js';
import type { Subscription } from './types.js';

class WhileListening extends Tie {
  readonly #startStop: StartStop;

  constructor(bag: BagNode, start: () => unknown) {
    super(bag, start);
    this.#startStop = new StartStop(start);
  }

  get _kind(): 'whileListening' {
    return 'whileListening';
  }

  _follow(bag: BagNode): Errors {
    return this.#startStop._follow(() => bag._listening, ownerOf(bag));
  }

  _switched(): void {
    const bag = this._bag;
    schedule(this._hub, { _run: () => this._follow(bag) });
  }

  override _ended(): void {
    this.#startStop._end();
    this._switched();
    super._ended();
  }
}

export function whileListening(bag: BagNode, start: () => unknown): Subscription {
  demand(isFunction(start), 'a start function', start);
  const tie = new WhileListening(bag, start);
  if (!bag._disposed) tie._tie();
  return handleOrThrow(tie, tie._follow(bag));
}
