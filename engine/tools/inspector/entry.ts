import { fieldsText } from './preview.js';
import type { Emit, EmitCause } from './types.js';

/** How many handlers and effects an entry lists. It counts the rest. */
export const MOST_LISTED = 50;
/** How many causes are kept behind an entry that has left the log. */
const LONGEST_CHAIN = 8;
/** An entry that has left the log keeps the effects inside it, if it had at most this many emits inside. */
const MOST_INSIDE = 20;

const NOTHING: never[] = Object.freeze([]) as never[];
const FORGOTTEN: EmitCause = Object.freeze({
  kind: 'forgotten',
  handler: undefined,
  emit: undefined,
  setBy: undefined,
});

/** The key of a target that only a getter could tell. */
export const UNKNOWN_TARGET = Symbol('unknown');

/** What decided who an emit could reach. */
export interface Route {
  readonly _type: Function;
  /** The key of its target, as `keyFor` gives it. */
  readonly _target: unknown;
  /** Whether that target was dropped while the event was queued. */
  readonly _stale: boolean;
  /** How many subscriptions had become active before it. */
  readonly _added: number;
}

/** One line of the log. What is not public is private, so that a console shows only the rest. */
export class Entry implements Emit {
  readonly id: number;
  readonly timeMs = performance.now();
  readonly name: string;
  readonly origin: Emit['origin'];
  readonly fields: Emit['fields'];
  heard: string[] = NOTHING;
  heardCount = 0;
  canceledBy: string | undefined;
  cause: EmitCause | undefined;
  effects: Entry[] = NOTHING;
  effectCount = 0;
  readonly #route: Route;
  #logged = true;
  /** How many causes lie behind it, cut ones too. It spares most entries a walk as they leave. */
  #links = 0;
  /** The id of the last emit that began before this one was over. */
  #lastInside = Infinity;

  constructor(
    id: number,
    name: string,
    origin: Emit['origin'],
    fields: Emit['fields'],
    route: Route,
  ) {
    this.id = id;
    this.name = name;
    this.origin = origin;
    this.fields = fields;
    this.#route = route;
  }

  get _route(): Route {
    return this.#route;
  }

  _addHeard(name: string): void {
    if (this.heard === NOTHING) this.heard = [name];
    else this.heard.push(name);
  }

  _setCause(cause: EmitCause | undefined): void {
    this.cause = cause;
    const parent = cause?.emit as Entry | undefined;
    if (parent === undefined) return;
    this.#links = parent.#links + 1;
    if (++parent.effectCount > MOST_LISTED || !parent.#logged) return;
    if (parent.effects === NOTHING) parent.effects = [this];
    else parent.effects.push(this);
  }

  _finish(lastInside: number): void {
    this.#lastInside = lastInside;
  }

  /**
   * Whatever still points to it then keeps only a short chain of causes, and a small tree of effects.
   * Those that came later, by the queue or a timer, could lead on for ever.
   */
  _leaveLog(): void {
    this.#logged = false;
    const last = this.#lastInside;
    if (last - this.id > MOST_INSIDE) this.effects = NOTHING;
    else if (this.effects !== NOTHING) this.effects = this.effects.filter(({ id }) => id <= last);
    if (this.#links < LONGEST_CHAIN) return;
    let far = this.cause?.emit as Entry | undefined;
    for (let links = 1; far && links < LONGEST_CHAIN; links++) far = far.cause?.emit as Entry;
    if (far?.cause && !far.#logged) far.cause = FORGOTTEN;
  }

  toString(): string {
    const fields = fieldsText(this.fields);
    return fields ? `${this.name} { ${fields} }` : this.name;
  }
}
