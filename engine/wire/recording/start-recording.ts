import { checkOptions } from '../../core/internal/checks.js';
import { Handle } from '../../core/internal/resources.js';
import { viewOf } from '../../core/internal/tools.js';
import type { EventBus, Subscription } from '../../index.js';
import { encodeValue } from '../codec/encode-value.js';
import { Traversal } from '../codec/traversal.js';
import { createReporter } from '../codec/reporter.js';
import { Checksum } from './checksum.js';
import { registryWithTick, FORMAT, FORMAT_VERSION, namesOf, RECORDING_RULES } from './format.js';
import type { PlaybackOptions } from './playback.js';
import { Recorder } from './recorder.js';
import { RecordingBuffer } from './recording-buffer.js';

/** The options of `startRecording`. */
export interface RecordingOptions extends PlaybackOptions {
  /**
   * The data that you need to set the game up again, such as its seed. It can be any value that the
   * codec supports, except a reference to an entity.
   */
  readonly meta?: unknown;
  /**
   * Called in a microtask if the recording has to stop, because it reached a limit or an input
   * could not be encoded. The default is `console.error`.
   */
  readonly onError?: ((error: Error) => void) | undefined;
}

/**
 * A recording that `startRecording` began. Disposing it stops the recording and keeps its contents.
 */
export interface Recording extends Subscription {
  /**
   * Writes the recording as a file. You can call this before or after `dispose()`.
   *
   * @returns The text of the whole file, with everything that has been recorded so far.
   */
  text(): string;
}

/**
 * Records what comes into a game from outside its simulation: ticks, flushes, and events of the
 * codec's classes. Call it after the game is set up.
 *
 * @param bus - The bus of the game.
 * @param options - The codec, the classes to check, and any data to store in the file.
 * @returns The recording. Its `active` becomes `false` if it has to stop.
 * @throws A `TypeError` if an argument is invalid or `meta` cannot be encoded.
 * @throws A `RangeError` if `meta` alone is too large for a file.
 * @example
 * const recording = startRecording(bus, { codec, check: [Died], meta: { seed } });
 * // After the round:
 * localStorage.setItem('last round', recording.text());
 */
export function startRecording(bus: EventBus, options: RecordingOptions): Recording {
  const view = viewOf(bus);
  checkOptions(options, RECORDING_RULES);
  const registry = registryWithTick(options?.codec);
  const { codec, check = [], meta, onError } = options;
  const buffer = new RecordingBuffer({
    format: FORMAT,
    version: FORMAT_VERSION,
    game: codec.version,
    check: namesOf(check),
    meta:
      meta === undefined
        ? meta
        : encodeValue(new Traversal('encode', 'meta', { _values: codec._values }), meta),
  });
  const checksum = check.length > 0 ? new Checksum(check) : undefined;
  const recorder = new Recorder(view, registry, buffer, checksum, createReporter(onError));
  return Object.assign(new Handle(recorder), { text: () => recorder._text() });
}
