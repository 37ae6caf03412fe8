import { isFunction } from '../../core/internal/checks.js';
import { isCancelable } from '../../core/internal/tools.js';
import { eventName } from '../../index.js';
import { pack, packFields } from './pack.js';
import type { CodecEntry, Refs, Schema } from './types.js';
import { unpack } from './unpack.js';
import { type Ids, isPlain, pathOf, Walk } from './walk.js';
import { quote } from './words.js';

interface Verdict {
  readonly value?: unknown;
  readonly issues?: readonly { message: string; path?: readonly unknown[] }[];
}

/** The names of the methods and accessors that instances inherit, `__proto__` among them. */
function membersOf(type: Function): Set<string> {
  const names = new Set<string>();
  for (let each = type.prototype; each; each = Object.getPrototypeOf(each)) {
    for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(each))) {
      if (!member.writable || isFunction(member.value)) names.add(name);
    }
  }
  return names;
}

/** The only constructor that decoding runs: `CancelableEvent`, of whichever copy of Knell, or none. */
function rootOf(type: Function): Function {
  if (!isCancelable(type)) return Object;
  const base = Object.getPrototypeOf(type) as Function;
  return isCancelable(base) ? rootOf(base) : type;
}

/** How the events of one class travel. */
export class Kind {
  readonly _type: Function;
  readonly _name: string;
  readonly #entry: CodecEntry;
  readonly #refs: Refs | undefined;
  readonly #root: Function;
  readonly #isMember: (key: string) => boolean;

  constructor(entry: CodecEntry, refs?: Refs) {
    this._name = eventName(entry.type);
    this._type = entry.type as Function;
    this.#entry = entry;
    this.#refs = refs;
    this.#root = rootOf(this._type);
    const members = membersOf(this._type);
    this.#isMember = (key) => members.has(key);
  }

  _encode(event: object, ids?: Ids): unknown {
    const walk = new Walk('encode', this._name, this.#refs, ids);
    const { encode, decode } = this.#entry;
    if (!encode) return packFields(walk, event, this.#isMember);
    const data = walk._ask('its "encode"', () => encode(event));
    return decode ? pack(walk, data) : packFields(walk, this.#fields(walk, data), this.#isMember);
  }

  _decode(packed: unknown): object {
    const walk: Walk = new Walk('decode', this._name, this.#refs);
    const { decode, schema } = this.#entry;
    const unpacked = unpack(walk, packed);
    const data = schema ? this.#validate(walk, schema, unpacked) : unpacked;
    if (!decode) {
      return Object.assign(Reflect.construct(this.#root, [], this._type), this.#fields(walk, data));
    }
    const event: unknown = walk._ask('its "decode"', () => decode(data));
    if (event instanceof this._type) return event;
    return walk._refuse(`its "decode" gave ${quote(event)}, and not an instance of the class`);
  }

  /** Refuses what could never be decoded. It runs no user's code, and needs no entity to exist. */
  _vet(packed: unknown): void {
    const anyEntity = this.#refs && { ...this.#refs, fromId: () => this };
    const walk = new Walk('decode', this._name, anyEntity);
    const data = unpack(walk, packed);
    if (!this.#entry.decode && !this.#entry.schema) this.#fields(walk, data);
  }

  #fields(walk: Walk, data: unknown): object {
    if (!isPlain(data)) walk._refuse(`its fields are ${quote(data)}, and not a plain object`);
    for (const key in data) if (this.#isMember(key)) walk._refuseField(key);
    return data;
  }

  #validate(walk: Walk, schema: Schema, data: unknown): unknown {
    const verdict = walk._ask('its schema', () => schema['~standard'].validate(data)) as Verdict;
    if ('then' in verdict) {
      Promise.resolve(verdict).catch(() => {});
      walk._refuse('its schema is asynchronous, or threw');
    }
    if (!verdict.issues) return verdict.value;
    const issues = verdict.issues.slice(0, 3).map(({ message, path = [] }) => {
      const keys = path.map((step) => (step as { key?: unknown }).key ?? step);
      return `${pathOf(this._name, keys)} (${message.slice(0, 200)})`;
    });
    return walk._refuse(`its schema refused ${issues.join(', ')}`);
  }
}
