import {
  assertArgument,
  assertHandler,
  assertNotGenerator,
  isFunction,
  isInstance,
  isObject,
  throwArgumentError,
} from './arguments.js';

/** The rule for one option: a description for the error message, and the test itself. */
export type OptionRule = readonly [expected: string, holds: (value: never) => unknown];
export type OptionRules = Readonly<Record<string, OptionRule>>;

const isCount = (value: number): boolean => Number.isInteger(value) && value > 0;

/** The rules that several functions share. */
export const OPTION = {
  _flag: ['true or false', (value: unknown) => typeof value === 'boolean'],
  _function: ['a function', isFunction],
  _count: ['a whole number above 0', isCount],
  _limit: ['a whole number above 0', (value: number) => value === Infinity || isCount(value)],
  _priority: ['a finite number', Number.isFinite],
  // `undefined` is refused, because the subscription would silently receive events for all targets.
  _target: ['an object or an id', (value: unknown) => value != null],
} as const satisfies OptionRules;

const { _priority: priority, _target: target } = OPTION;
const signal: OptionRule = [
  'an AbortSignal',
  (value?: AbortSignal) => value?.addEventListener && 'aborted' in value,
];

export const ANY_RULES: OptionRules = { priority, signal };
export const SELF_RULES: OptionRules = {
  priority,
  once: OPTION._flag,
  filter: OPTION._function,
  signal,
  replay: OPTION._flag,
};
const SUBSCRIBE_RULES: OptionRules = { target, ...SELF_RULES };
const MATCH_RULES: OptionRules = { target, filter: OPTION._function };
export const NEXT_RULES: OptionRules = { ...MATCH_RULES, signal, replay: OPTION._flag };
export const STREAM_RULES: OptionRules = { ...MATCH_RULES, signal, limit: OPTION._limit };

/**
 * Throws a `TypeError` if an option is unknown or breaks its rule. An option that is `undefined`
 * counts as left out, except for `target`.
 */
export function checkOptions(options: unknown, rules: OptionRules): void {
  if (options === undefined) return;
  assertArgument(isObject(options), 'an options object', options);
  for (const name in options) {
    const rule = Object.hasOwn(rules, name) && rules[name];
    const value = options[name as never];
    if (!rule) throwArgumentError(`an option (${Object.keys(rules).join(', ')})`, name);
    if (value === undefined && name !== 'target') continue;
    if (!rule[1](value)) throwArgumentError(`${name} to be ${rule[0]}`, value);
    if (rule === OPTION._function) assertNotGenerator(value);
  }
}

export function checkSubscription(
  handler: unknown,
  options: unknown,
  rules = SUBSCRIBE_RULES,
): void {
  assertHandler(handler);
  if (options === undefined) return;
  // Other emitters take a `this` value here, so passing a class instance gets a specific error.
  assertArgument(!isInstance(options), 'options (to set "this", use bus.bag(owner))', options);
  checkOptions(options, rules);
}
