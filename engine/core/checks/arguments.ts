export const isFunction = (value: unknown): value is Function => typeof value === 'function';

export const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null;

/**
 * Whether a value can be an event class. `Object` cannot, even if it comes from another realm such
 * as an iframe. An arrow function cannot either.
 */
export const isClass = (type: unknown): boolean =>
  isFunction(type) && type.prototype && Object.getPrototypeOf(type.prototype);

/** Whether a value is an instance of a class, and not a plain object. */
export const isInstance = (value: unknown): value is object =>
  isObject(value) && isClass(value.constructor);

function describe(value: unknown): string {
  if (isFunction(value)) return `the function ${value.name || '(anonymous)'}`;
  if (typeof value === 'string') return `"${value}"`;
  if (isInstance(value)) return `an instance of ${value.constructor.name}`;
  return isObject(value) ? 'a plain object' : String(value);
}

/** Creates the error for a wrong argument, which says what was expected and what was given. */
export const argumentError = (expected: string, actual: unknown): TypeError =>
  new TypeError(`Knell expected ${expected}, but got ${describe(actual)}.`);

export function throwArgumentError(expected: string, actual: unknown): never {
  throw argumentError(expected, actual);
}

/** Throws a `TypeError` about `actual`, unless `isValid` is truthy. */
export function assertArgument(
  isValid: unknown,
  expected: string,
  actual: unknown,
): asserts isValid {
  if (!isValid) throwArgumentError(expected, actual);
}

/** Throws a `TypeError` for an argument after the last one, which would otherwise be ignored. */
export function assertNoSurplus(surplus: unknown): void {
  assertArgument(surplus === undefined, 'no further argument', surplus);
}

/**
 * Like `assertNoSurplus`, for a function with one parameter. It allows the three arguments of a
 * callback of `forEach` or `map`. A frequent caller tests `arguments.length` first, so that V8 need
 * not create the object.
 */
export function assertOneArgument(args: IArguments): void {
  if (args.length !== 3 || !isObject(args[2])) assertNoSurplus(args[1]);
}

/** Refuses an event class in a method that affects all classes. It may still be used as a callback. */
export function assertNoClass(argument: unknown): void {
  assertArgument(!isClass(argument), 'no argument, since this affects every event class', argument);
}

export function assertEventClass(type: unknown): Function {
  assertArgument(isClass(type), 'an event class', type);
  return type as Function;
}

export function assertHandler(handler: unknown): void {
  assertArgument(isFunction(handler), 'a handler function', handler);
  assertNotGenerator(handler);
}

/** Throws a `TypeError` for a generator function, because calling one would not run its body. */
export function assertNotGenerator(value: unknown): void {
  const tag = (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
  assertArgument(
    tag !== 'GeneratorFunction' && tag !== 'AsyncGeneratorFunction',
    'a plain or async function (run a generator with script() from knell/time)',
    value,
  );
}

export const isTime = (ms: unknown): boolean => Number.isFinite(ms) && (ms as number) >= 0;

export function assertTime(ms: unknown): void {
  assertArgument(isTime(ms), 'a time in milliseconds: a finite number of 0 or more', ms);
}
