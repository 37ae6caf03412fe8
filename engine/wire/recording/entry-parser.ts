import { Tick } from '../../index.js';
import { type EventRegistry, extendsAny } from '../codec/event-registry.js';
import type { EventSerializer } from '../codec/event-serializer.js';
import { isPlainObject } from '../codec/traversal.js';
import { quote } from '../codec/error-messages.js';
import { MAX_TICKS, CHECKSUM_LENGTH, type EventMethod } from './format.js';

/**
 * An event that is decoded only when it is played, because the entities that it refers to may not
 * exist before then.
 */
export interface StoredEvent {
  readonly _serializer: EventSerializer;
  /**
   * The JSON text of the whole entry. We keep the text because the parsed form can take twenty
   * times as much memory.
   */
  readonly _text: string;
  readonly _line: number;
}

/** Consecutive ticks. If `_ticks` has fewer than `_count` items, its last item repeats. */
export interface TickRun {
  readonly _method: 'ticks';
  readonly _count: number;
  /** The `deltaMs` of each plain tick, or the stored event for any other tick. */
  readonly _ticks: readonly (number | StoredEvent)[];
  readonly _flushAfterEach: boolean;
  readonly _checksums: string | undefined;
}

/** A recorded call of a method of the bus, other than the emit of a tick. */
export type BusCall =
  | { readonly _method: 'flush' | 'discard'; readonly _serializer?: undefined }
  | (StoredEvent & { readonly _method: EventMethod });

function assertValid(isValid: unknown, message: string): asserts isValid {
  if (!isValid) throw new Error(message);
}

function validateChecksums(sums: unknown, count: number): string | undefined {
  if (sums === undefined) return undefined;
  const fits = typeof sums === 'string' && sums.length === count * CHECKSUM_LENGTH;
  assertValid(fits && !/[^\da-z]/.test(sums), 'It needs six digits of base 36 for each checksum.');
  return sums;
}

/** Validates the entries that follow a recording's header, and collects them for playback. */
export class EntryParser {
  readonly _entries: (TickRun | BusCall)[] = [];
  _ticks = 0;
  /** The contents of the `end` entry, once it has been read. */
  _end: { _checksum: string | undefined; _stopReason: string | undefined } | undefined;
  readonly #registry: EventRegistry;
  /** Every delta that the file has written out so far. A negative number refers to one of these. */
  readonly #knownDeltas: number[] = [];
  #lastDelta: number | undefined;

  constructor(registry: EventRegistry) {
    this.#registry = registry;
  }

  /**
   * Adds one entry, or throws if it is invalid. `entry` is the result of parsing `text` as JSON.
   */
  _parseEntry(entry: unknown, text: string, line: number): void {
    assertValid(!this._end, 'It comes after the "end" line. Are two recordings in one file?');
    assertValid(Array.isArray(entry), `It is ${quote(entry)}, and not an array.`);
    const [method, first, second, sums] = entry as unknown[];
    const assertLength = (...lengths: number[]): void =>
      assertValid(lengths.includes(entry.length), `It has the wrong length for ${quote(method)}.`);
    switch (method) {
      case 'flush':
      case 'discard':
        assertLength(1);
        return void this._entries.push({ _method: method });
      case 'emit':
      case 'enqueue':
      case 'retain':
        assertLength(3);
        return void this._entries.push({
          _method: method,
          ...this.#storeEvent(first, second, text, line),
        });
      case 'ticks':
      case 'steps':
        assertLength(3, 4);
        return this.#addRun(method === 'steps', first, this.#readDeltas(first, second), sums);
      case 'tick':
      case 'step': {
        assertLength(3, 4);
        const tick = this.#storeEvent(first, second, text, line);
        assertValid(extendsAny(tick._serializer._type, [Tick]), `${quote(first)} is not a Tick.`);
        return this.#addRun(method === 'step', 1, [tick], sums);
      }
      case 'end':
        assertLength(2);
        return this.#readEnd(first);
      default:
        throw new Error(`It begins with ${quote(method)}, which is no kind of line.`);
    }
  }

  #storeEvent(name: unknown, data: unknown, text: string, line: number): StoredEvent {
    const serializer = this.#registry._requireByName(name);
    serializer._precheck(data);
    return { _serializer: serializer, _text: text, _line: line };
  }

  /** Returns the deltas of a run of ticks, with references to earlier deltas resolved. */
  #readDeltas(count: unknown, written: unknown): number[] {
    const isCount = typeof count === 'number' && Number.isInteger(count) && count > 0;
    assertValid(isCount, `Its count of ticks is ${quote(count)}, and not a whole number above 0.`);
    assertValid(
      Array.isArray(written) && written.length <= count,
      'It needs at most one delta a tick.',
    );
    const deltas = written.map((delta: number) => {
      const known = Number.isFinite(delta) && (delta >= 0 ? delta : this.#knownDeltas[-1 - delta]);
      assertValid(typeof known === 'number', `It has ${quote(delta)}, which stands for no delta.`);
      if (delta >= 0) this.#knownDeltas.push(delta);
      return known;
    });
    this.#lastDelta = deltas.at(-1) ?? this.#lastDelta;
    assertValid(
      this.#lastDelta !== undefined,
      'It repeats the last delta, and there has been none.',
    );
    return deltas.length > 0 ? deltas : [this.#lastDelta];
  }

  #addRun(flushAfterEach: boolean, length: unknown, ticks: TickRun['_ticks'], sums: unknown): void {
    const count = length as number;
    this._ticks += count;
    assertValid(this._ticks <= MAX_TICKS, 'It passes the limit of 1,000,000 ticks.');
    this._entries.push({
      _method: 'ticks',
      _count: count,
      _ticks: ticks,
      _flushAfterEach: flushAfterEach,
      _checksums: validateChecksums(sums, count),
    });
  }

  #readEnd(end: unknown): void {
    assertValid(isPlainObject(end), `Its totals are ${quote(end)}, and not an object.`);
    const { ticks, sum, stopped } = end;
    assertValid(
      ticks === this._ticks,
      `It counts ${quote(ticks)} ticks, and the file has ${this._ticks}: lines were lost or added.`,
    );
    assertValid(
      stopped === undefined || typeof stopped === 'string',
      'Its "stopped" is not a string.',
    );
    this._end = { _checksum: validateChecksums(sum, 1), _stopReason: stopped };
  }
}
