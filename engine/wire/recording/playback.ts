import {
  type AnyEventClass,
  brandAsNonReactive,
  checkOptions,
} from '../../core/internal/checks.js';
import { attempt, beginOperation, throwCollected } from '../../core/internal/resources.js';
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
  /**
   * The codec, which lists the classes of the input events and holds the game's version. `Tick`
   * need not be listed.
   */
  readonly codec: Codec;
  /**
   * The classes whose events go into each tick's checksum, including their subclasses. They need
   * not be in the codec, but their names must come from `GameEvent` or `DataEvent` to survive a
   * minifier. For playback, pass the same classes as for the recording, or none to skip the check.
   */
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
 * Plays a recording into a game. Set the game up as it was when the recording began.
 *
 * @example
 * const playback = new Playback(text, { codec, check: [Died] });
 * const bus = newGame(playback.meta);
 * while (playback.step(bus));
 * console.log(playback.divergence ?? 'the same');
 */
export class Playback {
  /**
   * The `meta` option of the recording. It comes from the file, so validate it before you use it.
   */
  readonly meta: unknown;
  /**
   * The number of ticks in the recording. A `Tick` that was enqueued, or emitted by the simulation,
   * does not count.
   */
  readonly ticks: number;
  /**
   * A message for the user if the file is truncated or the recording stopped early, and otherwise
   * `undefined`. The part that exists still plays.
   */
  readonly incomplete: string | undefined;
  readonly #parser: EntryParser;
  #verifier: ChecksumVerifier | undefined;
  #position = 0;
  #divergence: number | undefined;
  /** The index of the next entry to play. */
  #entryIndex = 0;
  /** If the next entry is a run of ticks, this many of them have already been played. */
  #ticksPlayedInRun = 0;
  #isStepping = false;

  static {
    brandAsNonReactive(this, 'Playback');
  }

  /**
   * Reads and checks a whole recording.
   *
   * @param file - The text or the bytes of the file. Prefer bytes, because `file.text()` garbles
   *   UTF-16.
   * @param options - The codec, and the classes to check.
   * @throws An `Error` with the line number and the cause if the file cannot be played, for example
   *   because it has another game version, an unknown class or a newer format.
   * @throws A `RangeError` if the file has more than 64,000,000 characters.
   * @throws A `TypeError` if an argument is invalid.
   */
  constructor(file: string | ArrayBuffer | ArrayBufferView, options: PlaybackOptions) {
    checkOptions(options, PLAYBACK_RULES);
    const registry = registryWithTick(options?.codec);
    const { codec, check = [] } = options;
    const contents = readRecording(file, registry, codec, namesOf(check));
    this.meta = contents._meta;
    this.ticks = contents._parser._ticks;
    this.incomplete = contents._incomplete;
    this.#parser = contents._parser;
    if (check.length > 0) this.#verifier = new ChecksumVerifier(this, check);
  }

  /** The number of ticks that have been played. */
  get position(): number {
    return this.#position;
  }

  /**
   * The first tick whose checksum differed from the recorded one, counted from 1, or `undefined` if
   * none has. It is `ticks + 1` if the difference came from input after the last tick.
   */
  get divergence(): number | undefined {
    return this.#divergence;
  }

  /**
   * Plays one tick, with the input before it and the flush directly after it. If no tick is left,
   * it plays any remaining input.
   *
   * @param bus - The bus of the game.
   * @returns `true` if a tick was played, and `false` at the end of the recording.
   * @throws Any error that a handler threw, or an `Error` for an event that could not be decoded.
   *   The step always finishes first, and the next step still works.
   * @throws A `TypeError` if `bus` is not a bus, or if `step` is called during its own step.
   */
  step(bus: EventBus): boolean {
    const view = viewOf(bus);
    if (this.#isStepping) throw new TypeError('Knell cannot step a playback inside its own step.');
    this.#isStepping = true;
    this.#verifier?._attach(view);
    const entries = this.#parser._entries;
    const operation = beginOperation();
    let entry = entries[this.#entryIndex];
    for (; entry && entry._method !== 'ticks'; entry = entries[++this.#entryIndex]) {
      attempt(playCall, undefined, bus, entry);
    }
    if (entry) this.#playTick(bus, entry);
    else this.#finish();
    this.#isStepping = false;
    throwCollected(operation);
    return entry !== undefined;
  }

  #playTick(bus: EventBus, run: TickRun): void {
    const index = this.#ticksPlayedInRun++;
    if (this.#ticksPlayedInRun === run._count) {
      this.#entryIndex++;
      this.#ticksPlayedInRun = 0;
    }
    this.#position++;
    attempt(emitTick, undefined, bus, run._ticks[index] ?? run._ticks.at(-1));
    if (run._flushAfterEach) attempt(bus.flush, bus);
    this.#compare(
      run._checksums?.slice(index * CHECKSUM_LENGTH, (index + 1) * CHECKSUM_LENGTH),
      this.#position,
    );
  }

  #finish(): void {
    this.#compare(this.#parser._end?._checksum, this.ticks + 1);
    this.#stopChecking();
  }

  /**
   * Notes the first tick whose checksum differs. All later ones would differ too, so checking
   * stops.
   */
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
