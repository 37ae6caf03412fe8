/**
 * Definitions that recording and playback share. Users keep their recordings, so the format must
 * stay readable. See docs/recordings.md.
 */
import {
  assertEventClass,
  isObject,
  OPTION,
  type OptionRules,
} from '../../core/internal/checks.js';
import { eventName, Tick } from '../../index.js';
import { EventRegistry } from '../codec/event-registry.js';
import { type Codec, registryOf } from '../codec/codec.js';
import { EventSerializer } from '../codec/event-serializer.js';

export const FORMAT = 'knell-recording';
export const FORMAT_VERSION = 1;
export const MAX_TICKS = 1_000_000;
export const MAX_CHARACTERS = 64_000_000;
/** The number of characters of one checksum in a file. */
export const CHECKSUM_LENGTH = 6;

/** The methods of the bus that take an event. A recorded call begins with the method's name. */
export type EventMethod = 'emit' | 'enqueue' | 'retain';

export const PLAYBACK_RULES: OptionRules = {
  codec: ['a Codec', isObject],
  check: ['an array of event classes', Array.isArray],
};

export const RECORDING_RULES: OptionRules = {
  ...PLAYBACK_RULES,
  meta: ['any value', () => true],
  onError: OPTION._function,
};

export const formatChecksum = (sum: number): string =>
  sum.toString(36).padStart(CHECKSUM_LENGTH, '0');

export const namesOf = (check: readonly unknown[]): string[] =>
  Array.from(check, (type) => eventName(assertEventClass(type)));

/** Returns the codec's registry, with `Tick` added if the user did not list it. */
export function registryWithTick(codec: Codec): EventRegistry {
  const registry = registryOf(codec);
  if (registry._byName.has('Tick')) return registry;
  const tick = new EventSerializer({ type: Tick }, { _values: codec._values });
  return new EventRegistry([...registry._byType.values(), tick]);
}
