import {
  type AnyEventClass,
  brandAsNonReactive,
  checkOptions,
} from '../../core/internal/checks.js';
import { type Errors, mergeErrors, throwIfAny, tryCall } from '../../core/internal/resources.js';
import { viewOf } from '../../core/internal/tools.js';
import { type EventBus, Tick } from '../../index.js';
import type { Codec } from '../codec/codec.js';
import { messageOf } from '../codec/error-messages.js';
import { ChecksumVerifier } from './checksum-verifier.js';
import type { BusCall, EntryParser, TickRun, StoredEvent } from './entry-parser.js';
import { registryWithTick, namesOf, PLAYBACK_RULES, CHECKSUM_LENGTH } from './format.js';
import { errorAtLine, readRecording } from './read-recording.js';

/** The options of `new Playback`. */
export interface PlaybackOptions {
  /** Lists the classes that come from outside the simulation, and has the game's version. */
  readonly codec: Codec;
  /** The classes, with their subclasses, whose events show whether two runs are the same. */
  readonly check?: readonly AnyEventClass[] | undefined;
}

function decode({ _serializer: serializer, _text: text, _line: line }: StoredEvent): object {
  try {
    return serializer._decode(JSON.parse(text)[2]);
  } catch (error) {
    throw errorAtLine(line, messageOf(error), error);
  }
}

function playCall(bus: EventBus, entry: BusCall): void {
  if (entry._serializer) bus[entry._method](decode(entry));
  else bus[entry._method]();
}

function emitTick(bus: EventBus, tick: number | StoredEvent): void {
  bus.emit(typeof tick === 'number' ? new Tick(tick) : decode(tick));
}

/**
 * Plays a recording into a game that has been set up as it was when the recording began.
 *
 * @example
 * const playback = new Playback(text, { codec, check: [Died] });
 * const bus = newGame(playback.meta);
 * while (playback.step(bus));
 * console.log(playback.divergence ?? 'the same');
 */
export class Playback {
  /** The `meta` that it was recorded with. It comes from the file, so check it before use. */
  readonly meta: unknown;
  /** How many ticks it has. */
  readonly ticks: number;
  /** Words for the user, if the file is cut short or the recording had to stop early. */
  readonly incomplete: string | undefined;
  readonly #parser: EntryParser;
  #verifier: ChecksumVerifier | undefined;
  #position = 0;
  #divergence: number | undefined;
  /** The next entry, and if that is a run, how many of its ticks have been played. */
  #entryIndex = 0;
  #ticksPlayedInRun = 0;
  #isStepping = false;

  static {
    brandAsNonReactive(this, 'Playback');
  }

  /** Reads the whole file, and throws an error with the line and the cause if it cannot be played. */
  constructor(file: string | ArrayBuffer | ArrayBufferView, options: PlaybackOptions) {
    checkOptions(options, PLAYBACK_RULES);
    const registry = registryWithTick(options?.codec);
    const { codec, check = [] } = options;
    const contents = readRecording(file, registry, codec.version, namesOf(check));
    this.meta = contents._meta;
    this.ticks = contents._parser._ticks;
    this.incomplete = contents._incomplete;
    this.#parser = contents._parser;
    if (check.length > 0) this.#verifier = new ChecksumVerifier(this, check);
  }

  /** How many ticks have been played. */
  get position(): number {
    return this.#position;
  }

  /** The first tick, counted from 1, whose checksum has differed from the recorded one. */
  get divergence(): number | undefined {
    return this.#divergence;
  }

  /**
   * Plays one tick, with the input before it and the flush after it. With no tick left, it plays any
   * last input and returns `false`. What handlers throw is thrown once the step is whole.
   */
  step(bus: EventBus): boolean {
    const view = viewOf(bus);
    if (this.#isStepping) throw new TypeError('Knell cannot step a playback inside its own step.');
    this.#isStepping = true;
    this.#verifier?._attach(view);
    const entries = this.#parser._entries;
    let errors: Errors;
    let entry = entries[this.#entryIndex];
    for (; entry && entry._method !== 'ticks'; entry = entries[++this.#entryIndex]) {
      errors = mergeErrors(errors, tryCall(playCall, undefined, bus, entry));
    }
    if (entry) errors = mergeErrors(errors, this.#playTick(bus, entry));
    else this.#finish();
    this.#isStepping = false;
    throwIfAny(errors);
    return entry !== undefined;
  }

  #playTick(bus: EventBus, run: TickRun): Errors {
    const index = this.#ticksPlayedInRun++;
    if (this.#ticksPlayedInRun === run._count) {
      this.#entryIndex++;
      this.#ticksPlayedInRun = 0;
    }
    this.#position++;
    let errors = tryCall(emitTick, undefined, bus, run._ticks[index] ?? run._ticks.at(-1));
    if (run._flushAfterEach) errors = mergeErrors(errors, tryCall(bus.flush, bus));
    this.#compare(
      run._checksums?.slice(index * CHECKSUM_LENGTH, (index + 1) * CHECKSUM_LENGTH),
      this.#position,
    );
    return errors;
  }

  #finish(): void {
    this.#compare(this.#parser._end?._checksum, this.ticks + 1);
    this.#stopChecking();
  }

  #compare(sum: string | undefined, tick: number): void {
    if (!this.#verifier?._differsFrom(sum)) return;
    this.#divergence = tick;
    this.#stopChecking();
  }

  #stopChecking(): void {
    this.#verifier?._detach();
    this.#verifier = undefined;
  }
}
