import { fieldsText } from './preview.js';
import type { Emit, EmitCause } from './types.js';

/** How many handlers, and how many effects, an entry lists. Any more are only counted. */
export const MAX_LISTED = 50;
/** How many causes are kept for an entry that has been evicted from the log. */
const MAX_CAUSE_CHAIN = 8;
/** An evicted entry keeps its nested effects only if it had at most this many nested emits. */
const MAX_NESTED_EMITS = 20;

/** Shared by all entries with an empty list, to save two arrays for each emit. */
const EMPTY: never[] = Object.freeze([]) as never[];
/** Replaces the cause at the point where a long chain of causes is cut. */
const FORGOTTEN: EmitCause = Object.freeze({
  kind: 'forgotten',
  handler: undefined,
  emit: undefined,
  setBy: undefined,
});

/** Used as the target key when the event's `target` is a getter, which we must not call. */
export const UNKNOWN_TARGET = Symbol('unknown');

/** The facts that decided which subscriptions an emit could reach. */
export interface Routing {
  readonly _type: Function;
  /** The key of the event's target, from `keyFor`. */
  readonly _target: unknown;
  /** Whether the target was dropped while the event was queued. */
  readonly _isStale: boolean;
  /** How many times a subscription had become active on the bus before this emit. */
  readonly _addedBefore: number;
}

/**
 * One emit in the log. Internal state is in `#` fields, so that logging an entry to the console
 * shows only the public fields.
 */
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
  /**
   * The length of the chain of causes, including parts that have been cut. It lets `_evict` skip
   * walking the chain for most entries.
   */
  #chainLength = 0;
  /** The id of the last emit that began before this one finished. */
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

  /** Sets the cause, and adds this entry to the effects of the emit that caused it. */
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
   * Called when the entry leaves the log. Other entries may still refer to it, so this limits the
   * memory that it holds: it keeps only a short chain of causes and a small tree of nested effects.
   * Effects that came later, through the queue or a timer, are dropped because they can continue
   * forever.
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
