import type { Engine } from '../extend/index.js';
import type { Method } from './patch.js';

/**
 * Pixi and three.js move a child by removing it and then adding it, and they announce both steps.
 * This class keeps the first step from counting as leaving.
 */
export class Moves<Of extends { readonly parent: unknown }> {
  readonly #engine: Engine<Of>;
  readonly #moving = new Set<Of>();

  constructor(engine: Engine<Of>) {
    this.#engine = engine;
  }

  /** Calls a method of `parent` that adds its first argument, which has a parent already. */
  run(add: Method<Of>, parent: Of, args: unknown[]): unknown {
    const child = args[0] as Of;
    if (!this.#engine.isWatched(child) || this.#moving.has(child)) return add.apply(parent, args);
    this.#moving.add(child);
    this.#engine.beginMove(child);
    try {
      return add.apply(parent, args);
    } finally {
      this.arrive(child);
    }
  }

  /** Reports that an object has its new parent. This ends its move, if it is in one. */
  arrive(child: Of): void {
    if (this.#moving.delete(child)) this.#engine.endMove(child);
    else this.#engine.update(child);
  }
}
