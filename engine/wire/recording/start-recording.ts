import { checkOptions } from '../../core/internal/checks.js';
import { Handle } from '../../core/internal/resources.js';
import { viewOf } from '../../core/internal/tools.js';
import type { EventBus, Subscription } from '../../index.js';
import { encodeValue } from '../codec/encode-value.js';
import { Traversal } from '../codec/traversal.js';
import { createReporter } from '../codec/error-messages.js';
import { Checksum } from './checksum.js';
import { registryWithTick, FORMAT, FORMAT_VERSION, namesOf, RECORDING_RULES } from './format.js';
import type { PlaybackOptions } from './playback.js';
import { Recorder } from './recorder.js';
import { RecordingBuffer } from './recording-buffer.js';

/** The options of `startRecording`. */
export interface RecordingOptions extends PlaybackOptions {
  /** What it takes to set the game up again, such as its seed. */
  readonly meta?: unknown;
  /** Told if the recording has to stop: at a limit, or at an event that cannot be encoded. */
  readonly onError?: ((error: Error) => void) | undefined;
}

/** A recording. Disposing it stops it, and keeps what it has. */
export interface Recording extends Subscription {
  /** The whole file, as it is so far. */
  text(): string;
}

/**
 * Records what comes from outside the simulation: ticks, flushes, and events of the codec's classes.
 *
 * @example
 * const recording = startRecording(bus, { codec, check: [Died], meta: { seed } });
 * // …play…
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
    meta: meta === undefined ? meta : encodeValue(new Traversal('encode', 'meta'), meta),
  });
  const checksum = check.length > 0 ? new Checksum(check) : undefined;
  const recorder = new Recorder(view, registry, buffer, checksum, createReporter(onError));
  return Object.assign(new Handle(recorder), { text: () => recorder._text() });
}
