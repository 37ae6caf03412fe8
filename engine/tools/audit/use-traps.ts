/**
 * Reveals which code uses a destroyed object. Most callbacks are arrow functions, so nothing else
 * shows which object they are for. A destroyed object gets a proxy in front of its prototype, and
 * accessors for a few of its own fields. Living objects are never changed.
 */
import { readOwnValue } from '../shared/safe-read.js';
import { WeakList } from './weak-list.js';

/** Is told of a read of a trapped object, or of a write to it, before it happens. */
export type OnUse = (object: object, key: string | symbol, isWrite: boolean) => void;

interface Trapped {
  readonly _prototype: object;
  /** The original descriptors of the own fields. Each holds its field's current value. */
  readonly _fields: [string, PropertyDescriptor][];
}

/** Trapping a field is slow. A subclass adds its fields last, so only the last few are trapped. */
const MAX_SUBCLASS_FIELDS = 8;

const fieldsOfSubclass = (object: object): string[] =>
  Object.keys(object)
    .slice(-MAX_SUBCLASS_FIELDS)
    .filter((key) => !key.startsWith('_') && typeof readOwnValue(object, key) !== 'function');

export class UseTraps {
  readonly #onUse: OnUse;
  readonly #proxies = new WeakMap<object, object>();
  readonly #trapped = new WeakMap<object, Trapped>();
  readonly #all = new WeakList<object>();

  constructor(onUse: OnUse) {
    this.#onUse = onUse;
  }

  _add(ref: WeakRef<object>, fields: readonly string[]): void {
    const object = ref.deref();
    if (!object || this.#trapped.has(object) || !Object.isExtensible(object)) return;
    const trapped: Trapped = { _prototype: Object.getPrototypeOf(object), _fields: [] };
    this.#trapped.set(object, trapped);
    this.#all._add(ref);
    Object.setPrototypeOf(object, this.#proxyFor(trapped._prototype));
    for (const key of [...fields, ...fieldsOfSubclass(object)]) {
      const field = Object.getOwnPropertyDescriptor(object, key);
      if (!field?.configurable || !('value' in field)) continue;
      trapped._fields.push([key, field]);
      Object.defineProperty(object, key, this.#accessorFor(object, key, field));
    }
  }

  _remove(object: object): void {
    const trapped = this.#trapped.get(object);
    if (!trapped) return;
    this.#trapped.delete(object);
    Reflect.setPrototypeOf(object, trapped._prototype);
    for (const [key, field] of trapped._fields) Reflect.defineProperty(object, key, field);
  }

  _removeAll(): void {
    for (const object of this.#all._items()) this._remove(object);
  }

  #accessorFor(object: object, key: string, field: PropertyDescriptor): PropertyDescriptor {
    const get = (): unknown => {
      this.#onUse(object, key, false);
      return field.value;
    };
    const set = (value: unknown): void => {
      this.#onUse(object, key, true);
      field.value = value;
    };
    return field.writable ? { get, set } : { get };
  }

  #proxyFor(prototype: object): object {
    let proxy = this.#proxies.get(prototype);
    if (!proxy) {
      // The tools name an object after the own `constructor` of its prototype.
      const constructor = { value: readOwnValue(prototype, 'constructor'), writable: true };
      proxy = new Proxy(Object.create(prototype, { constructor }) as object, {
        get: (_, key, object: object) => {
          this.#onUse(object, key, false);
          return Reflect.get(prototype, key, object) as unknown;
        },
        set: (_, key, value, object: object) => {
          this.#onUse(object, key, true);
          return Reflect.set(prototype, key, value, object);
        },
      });
      this.#proxies.set(prototype, proxy);
    }
    return proxy;
  }
}
