import { fieldsText } from './preview.js';
import type { Emit, EmitCause } from './types.js';

/** How many handlers and effects an entry lists. It counts the rest. */
export const MAX_LISTED = 50;
/** How many causes are kept behind an entry that has left the log. */
const MAX_CAUSE_CHAIN = 8;
/** An entry that has left the log keeps the effects inside it, if it had at most this many emits inside. */
const MAX_NESTED_EMITS = 20;

const EMPTY: never[] = Object.freeze([]) as never[];
const FORGOTTEN: EmitCause = Object.freeze({
  kind: 'forgotten',
  handler: undefined,
  emit: undefined,
  setBy: undefined,
});

/** The key of a target that only a getter could tell. */
export const UNKNOWN_TARGET = Symbol('unknown');

/** What decided who an emit could reach. */
export interface Routing {
  readonly _type: Function;
  /** The key of its target, as `keyFor` gives it. */
  readonly _target: unknown;
  /** Whether that target was dropped while the event was queued. */
  readonly _isStale: boolean;
  /** How many subscriptions had become active before it. */
  readonly _addedBefore: number;
}

/** One line of the log. What is not public is private, so that a console shows only the rest. */
export class LogEntry implements Emit {
  readonly id: number;
  readonly timeMs = performance.now();
  readonly name: string;
  readonly origin: Emit['origin'];
  readonly fields: Emit['fields'];
  heard: string[] = EMPTY;
  heardCount = 0;
  canceledBy: string | undefined;
  cause: EmitCause | undefined;
  effects: LogEntry[] = EMPTY;
  effectCount = 0;
  readonly #routing: Routing;
  #isInLog = true;
  /** How many causes lie behind it, cut ones too. It spares most entries a walk as they leave. */
  #chainLength = 0;
  /** The id of the last emit that began before this one was over. */
  #lastNestedId = Infinity;

  constructor(
    id: number,
    name: string,
    origin: Emit['origin'],
    fields: Emit['fields'],
    routing: Routing,
  ) {
    this.id = id;
    this.name = name;
    this.origin = origin;
    this.fields = fields;
    this.#routing = routing;
  }

  get _routing(): Routing {
    return this.#routing;
  }

  _addReceiver(name: string): void {
    if (this.heard === EMPTY) this.heard = [name];
    else this.heard.push(name);
  }

  _setCause(cause: EmitCause | undefined): void {
    this.cause = cause;
    const parent = cause?.emit as LogEntry | undefined;
    if (parent === undefined) return;
    this.#chainLength = parent.#chainLength + 1;
    if (++parent.effectCount > MAX_LISTED || !parent.#isInLog) return;
    if (parent.effects === EMPTY) parent.effects = [this];
    else parent.effects.push(this);
  }

  _finish(lastNestedId: number): void {
    this.#lastNestedId = lastNestedId;
  }

  /**
   * Whatever still points to it then keeps only a short chain of causes, and a small tree of effects.
   * Those that came later, by the queue or a timer, could lead on for ever.
   */
  _evict(): void {
    this.#isInLog = false;
    const last = this.#lastNestedId;
    if (last - this.id > MAX_NESTED_EMITS) this.effects = EMPTY;
    else if (this.effects !== EMPTY) this.effects = this.effects.filter(({ id }) => id <= last);
    if (this.#chainLength < MAX_CAUSE_CHAIN) return;
    let ancestor = this.cause?.emit as LogEntry | undefined;
    for (let depth = 1; ancestor && depth < MAX_CAUSE_CHAIN; depth++)
      ancestor = ancestor.cause?.emit as LogEntry;
    if (ancestor?.cause && !ancestor.#isInLog) ancestor.cause = FORGOTTEN;
  }

  toString(): string {
    const fields = fieldsText(this.fields);
    return fields ? `${this.name} { ${fields} }` : this.name;
  }
}
