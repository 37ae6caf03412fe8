/**
 * The checksum of recording format 1. Saved files contain its results, so it must never change.
 *
 * It uses only 32-bit integer arithmetic. It does not depend on anything that can vary between
 * JavaScript engines or compilers: the bits of a NaN, the order of fields, or whether a field with
 * the value `undefined` exists.
 */
import { type ChannelInfo, isCanceled, type Origin } from '../../core/internal/tools.js';
import { eventName } from '../../index.js';
import { extendsAny } from '../codec/event-registry.js';

const floatBits = new DataView(new ArrayBuffer(8));

function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function mixText(hash: number, text: string): number {
  let mixed = mix(hash, text.length);
  for (let index = 0; index < text.length; index++) mixed = mix(mixed, text.charCodeAt(index));
  return mixed;
}

/** Hashes a field that has a primitive value. Objects, symbols and `undefined` give 0. */
function hashField(key: string, value: unknown): number {
  if (typeof value === 'string') return mixText(mixText(1, key), value);
  if (typeof value === 'number' && !Number.isNaN(value)) {
    floatBits.setFloat64(0, value);
    return mix(mix(mixText(2, key), floatBits.getInt32(0)), floatBits.getInt32(4));
  }
  const isHashedAsText =
    typeof value === 'boolean' ||
    typeof value === 'bigint' ||
    value === null ||
    Number.isNaN(value);
  return isHashedAsText ? mixText(mixText(3, key), `${value as boolean}`) : 0;
}

/** Adds up the hashes of an event's fields, so that their order does not matter. */
function hashFields(event: object): number {
  let total = 0;
  try {
    for (const key of Object.keys(event)) total = (total + hashField(key, event[key as never])) | 0;
  } catch {
    // A getter threw, and a probe must not throw. A handler that reads the field gets the error.
    return 0;
  }
  return total;
}

/**
 * A running checksum of the events of the checked classes, in the order in which their emits begin.
 */
export class Checksum {
  readonly #checkedTypes: readonly Function[];
  /** Caches the hash of each class's name. The value is `null` for a class that is not checked. */
  readonly #nameHashes = new Map<Function, number | null>();
  #hash = 1;

  constructor(check: readonly unknown[]) {
    this.#checkedTypes = [...check] as Function[];
  }

  /** The checksum. It has 31 bits, so that it fits in six base-36 digits. */
  get _value(): number {
    return this.#hash >>> 1;
  }

  /**
   * Adds an event, unless it is already canceled or is a replay of a retained event. A replay goes
   * to one new subscriber only, such as a view, which may not exist during playback.
   */
  _add(channel: ChannelInfo, event: object, origin: Origin): void {
    const type = channel._type!;
    let name = this.#nameHashes.get(type);
    if (name === undefined) {
      name = extendsAny(type, this.#checkedTypes) ? mixText(0, eventName(type)) : null;
      this.#nameHashes.set(type, name);
    }
    if (name === null || origin === 'replay' || isCanceled(channel, event)) return;
    this.#hash = mix(mix(this.#hash, name), hashFields(event));
  }
}
