/**
 * The checksum of format 1, which can never change. It uses only 32-bit integer arithmetic, and
 * nothing that engines or compilers are free to vary: not the bits of a NaN, the order of fields, or
 * whether a field that is undefined exists.
 */
import { type ChannelInfo, isCanceled, type Origin } from '../../core/internal/tools.js';
import { eventName } from '../../index.js';
import { extendsAny } from '../codec/event-registry.js';

const floatBits = new DataView(new ArrayBuffer(8));

function mix(hash: number, lineKind: number): number {
  const product = Math.imul(hash ^ lineKind, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function mixText(hash: number, text: string): number {
  let mixed = mix(hash, text.length);
  for (let index = 0; index < text.length; index++) mixed = mix(mixed, text.charCodeAt(index));
  return mixed;
}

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

function hashFields(event: object): number {
  let total = 0;
  try {
    for (const key of Object.keys(event)) total = (total + hashField(key, event[key as never])) | 0;
  } catch {
    // A getter threw. That is for the handlers to meet, and never for a probe to pass on.
    return 0;
  }
  return total;
}

/** A running checksum of the events of some classes, in the order that their deliveries begin. */
export class Checksum {
  readonly #checkedTypes: readonly Function[];
  /** For each class seen: the hash of its name, or `null` if it is not checked. */
  readonly #nameHashes = new Map<Function, number | null>();
  #hash = 1;

  constructor(check: readonly unknown[]) {
    this.#checkedTypes = [...check] as Function[];
  }

  /** 31 bits, which fit six digits of base 36. */
  get _value(): number {
    return this.#hash >>> 1;
  }

  /** A replay is left out: it goes to one new subscriber, such as a view that playback may lack. */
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
