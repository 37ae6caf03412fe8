/** What the audit knows about the objects of a game: when each entered, left and was destroyed. */
import { className } from '../shared/names.js';

/** How to read the objects of one engine. */
export interface Engine {
  /** Whether a value is one of the engine's display objects or scenes. */
  _isObject(value: object): boolean;
  /** Only Phaser has scenes that stop and start again. */
  _isScene?(object: object): boolean;
  _parentOf(object: object): object | null | undefined;
  _childrenOf(object: object): readonly object[];
  /** The objects that hold part of an object's state, such as its position and its scale. */
  _partsOf(object: object): readonly object[];
  /** The own fields through which games usually change an object. */
  readonly _fields: readonly string[];
  /** Whether an object whose destruction was announced is now out of use. */
  _isGone(object: object): boolean;
}

/** The history of one object. It does not keep the object alive. */
export class ObjectRecord {
  readonly _ref: WeakRef<object>;
  readonly _engine: Engine;
  readonly _className: string;
  /** The value of `_sweeps` when the object first entered. */
  _firstSweep: number | undefined;
  _hasReturned = false;
  /** Whether the object itself was removed, and has not been added again. */
  _isRemoved = false;
  _isDestroyed = false;
  /** The value of `_departures` when the object last left or was destroyed. */
  _departure = 0;
  /** The latest turn in which the object entered. */
  _turnNumber = -1;
  /** How often the object was examined for changes while it was off stage. */
  _examinations = 0;

  constructor(object: object, engine: Engine) {
    this._ref = new WeakRef(object);
    this._engine = engine;
    this._className = className(object);
  }
}

/** One object's entry onto the stage, or into any parent. */
export interface Arrival {
  readonly _record: ObjectRecord;
  readonly _isFirst: boolean;
  /** Differs for each time that the object or one of its ancestors has left and returned. */
  readonly _life: number;
}

const MAX_ARRIVALS = 200;

/** The objects that entered during one stretch of synchronous code. */
export interface Turn {
  readonly _arrivals: Arrival[];
  /** Whether more objects entered than are listed. */
  _isTruncated: boolean;
}

export class Objects {
  readonly _engines = new Set<Engine>();
  readonly #records = new WeakMap<object, ObjectRecord>();
  /** How many objects have left or been destroyed. It tells in which order things happened. */
  _departures = 0;
  /** How many sweeps have run. This is the audit's clock. */
  _sweeps = 0;
  #turnNumber = 0;
  #turn: Turn | undefined;

  /** Returns the record of an engine's object, and `undefined` for any other value. */
  _recordOf(value: unknown): ObjectRecord | undefined {
    if (typeof value !== 'object' || value === null) return undefined;
    const known = this.#records.get(value);
    if (known) return known;
    for (const engine of this._engines) {
      if (engine._isObject(value)) return this._ensureRecord(value, engine);
    }
    return undefined;
  }

  _ensureRecord(object: object, engine: Engine): ObjectRecord {
    let record = this.#records.get(object);
    if (!record) this.#records.set(object, (record = new ObjectRecord(object, engine)));
    return record;
  }

  _enter(record: ObjectRecord): void {
    const turn = this._currentTurn();
    if (turn._arrivals.length < MAX_ARRIVALS) {
      const _isFirst = record._firstSweep === undefined && !record._isRemoved;
      turn._arrivals.push({ _record: record, _isFirst, _life: record._departure });
    } else turn._isTruncated = true;
    record._hasReturned = record._isRemoved;
    record._firstSweep ??= this._sweeps;
    record._isRemoved = false;
    record._turnNumber = this.#turnNumber;
  }

  _leave(record: ObjectRecord): void {
    if (record._turnNumber === this.#turnNumber) this._endTurn();
    record._isRemoved = true;
    record._departure = ++this._departures;
  }

  /** Returns the records of an object and its ancestors, innermost first. */
  _chainOf(record: ObjectRecord): ObjectRecord[] {
    const chain = [];
    const engine = record._engine;
    for (let each = record._ref.deref(); each; each = engine._parentOf(each) ?? undefined) {
      chain.push(this._ensureRecord(each, engine));
    }
    return chain;
  }

  _lifeOf(record: ObjectRecord): number {
    return Math.max(...this._chainOf(record).map((each) => each._departure));
  }

  _currentTurn(): Turn {
    if (!this.#turn) {
      this.#turn = { _arrivals: [], _isTruncated: false };
      void Promise.resolve().then(() => this._endTurn());
    }
    return this.#turn;
  }

  _endTurn(): void {
    this.#turn = undefined;
    this.#turnNumber++;
  }
}
