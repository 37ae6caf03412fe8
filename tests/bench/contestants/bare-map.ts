import type { Listener } from './contestant.js';
import { byHandler } from './peer.js';

/** The emitter that anyone would write: no priorities, no errors caught, no rules mid-dispatch. */
class BareEmitter {
  readonly handlers = new Map<string, Set<Listener>>();

  on(name: string, handler: Listener): void {
    let set = this.handlers.get(name);
    if (!set) this.handlers.set(name, (set = new Set()));
    set.add(handler);
  }

  off(name: string, handler: Listener): void {
    this.handlers.get(name)?.delete(handler);
  }

  emit(name: string, event: { amount: number }): void {
    const set = this.handlers.get(name);
    if (set) for (const handler of set) handler(event);
  }
}

export default byHandler(() => new BareEmitter());
