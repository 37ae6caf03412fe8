import {
  type AnyEventClass,
  brandAsNonReactive,
  checkOptions,
} from '../../core/internal/checks.js';
import { type Errors, mergeErrors, throwIfAny, tryCall } from '../../core/internal/resources.js';
import { viewOf } from '../../core/internal/tools.js';
import { type EventBus, Tick } from '../../index.js';
import type { Codec } from '../codec/codec.js';
import { messageOf } from '../codec/words.js';
import { Checker } from './checker.js';
import type { Call, Entries, Run, Stored } from './entries.js';
import { catalogWithTick, namesOf, PLAYBACK_RULES, SUM_WIDTH } from './format.js';
import { faultAt, read } from './read.js';

/** The options of `new Playback`. */
export interface PlaybackOptions {
  /** Lists the classes that come from outside the simulation, and has the game's version. */
  readonly codec: Codec;
  /** The classes, with their subclasses, whose events show whether two runs are the same. */
  readonly check?: readonly AnyEventClass[] | undefined;
}

function decode({ _kind: kind, _text: text, _line: line }: Stored): object {
  try {
    return kind._decode(JSON.parse(text)[2]);
  } catch (error) {
    throw faultAt(line, messageOf(error), error);
  }
}

function call(bus: EventBus, entry: Call): void {
  if (entry._kind) bus[entry._verb](decode(entry));
  else bus[entry._verb]();
}

function emitTick(bus: EventBus, tick: number | Stored): void {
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
  readonly #entries: Entries;
  #checker: Checker | undefined;
  #position = 0;
  #divergence: number | undefined;
  /** The next entry, and if that is a run, how many of its ticks have been played. */
  #next = 0;
  #played = 0;
  #stepping = false;

  static {
    brandAsNonReactive(this, 'Playback');
  }

  /** Reads the whole file, and throws an error with the line and the cause if it cannot be played. */
  constructor(file: string | ArrayBuffer | ArrayBufferView, options: PlaybackOptions) {
    checkOptions(options, PLAYBACK_RULES);
    const catalog = catalogWithTick(options?.codec);
    const { codec, check = [] } = options;
    const contents = read(file, catalog, codec.version, namesOf(check));
    this.meta = contents._meta;
    this.ticks = contents._entries._ticks;
    this.incomplete = contents._incomplete;
    this.#entries = contents._entries;
    if (check.length > 0) this.#checker = new Checker(this, check);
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
    if (this.#stepping) throw new TypeError('Knell cannot step a playback inside its own step.');
    this.#stepping = true;
    this.#checker?._watch(view);
    const list = this.#entries._list;
    let errors: Errors;
    let entry = list[this.#next];
    for (; entry && entry._verb !== 'ticks'; entry = list[++this.#next]) {
      errors = mergeErrors(errors, tryCall(call, undefined, bus, entry));
    }
    if (entry) errors = mergeErrors(errors, this.#playTick(bus, entry));
    else this.#finish();
    this.#stepping = false;
    throwIfAny(errors);
    return entry !== undefined;
  }

  #playTick(bus: EventBus, run: Run): Errors {
    const index = this.#played++;
    if (this.#played === run._count) {
      this.#next++;
      this.#played = 0;
    }
    this.#position++;
    let errors = tryCall(emitTick, undefined, bus, run._ticks[index] ?? run._ticks.at(-1));
    if (run._flushes) errors = mergeErrors(errors, tryCall(bus.flush, bus));
    this.#compare(run._sums?.slice(index * SUM_WIDTH, (index + 1) * SUM_WIDTH), this.#position);
    return errors;
  }

  #finish(): void {
    this.#compare(this.#entries._end?._sum, this.ticks + 1);
    this.#stopChecking();
  }

  #compare(sum: string | undefined, tick: number): void {
    if (!this.#checker?._differsFrom(sum)) return;
    this.#divergence = tick;
    this.#stopChecking();
  }

  #stopChecking(): void {
    this.#checker?._leave();
    this.#checker = undefined;
  }
}
