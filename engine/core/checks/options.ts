import { demand, demandHandler, isFunction, isInstance, isObject, refuse } from './arguments.js';

/** What an option must be: in words, and as a test. */
export type Rule = readonly [expected: string, holds: (value: never) => unknown];
export type Rules = Readonly<Record<string, Rule>>;

export const FLAG: Rule = ['true or false', (value: unknown) => typeof value === 'boolean'];
export const FUNCTION: Rule = ['a function', isFunction];
export const COUNT: Rule = [
  'a whole number above 0',
  (value: number) => Number.isInteger(value) && value > 0,
];
export const LIMIT: Rule = [COUNT[0], (value: never) => value === Infinity || COUNT[1](value)];

const priority: Rule = ['a finite number', Number.isFinite];
const target: Rule = ['an object or an id', (value: unknown) => value != null];
const signal: Rule = [
  'an AbortSignal',
  (value?: AbortSignal) => value?.addEventListener && 'aborted' in value,
];

export const ANY_RULES: Rules = { priority, signal };
export const SELF_RULES: Rules = { priority, once: FLAG, filter: FUNCTION, signal, replay: FLAG };
export const SUBSCRIBE_RULES: Rules = { target, ...SELF_RULES };
export const MATCH_RULES: Rules = { target, filter: FUNCTION };
export const NEXT_RULES: Rules = { ...MATCH_RULES, signal, replay: FLAG };
export const STREAM_RULES: Rules = { ...MATCH_RULES, signal, limit: LIMIT };

/**
 * Refuses options that are unknown or break their rule. An undefined option counts as left out,
 * except `target`: there it would turn "this one" into "all".
 */
export function checkOptions(options: unknown, rules: Rules): void {
  if (options === undefined) return;
  demand(isObject(options), 'an options object', options);
  for (const name in options) {
    const rule = Object.hasOwn(rules, name) && rules[name];
    const value = options[name as never];
    if (!rule) refuse(`an option (${Object.keys(rules).join(', ')})`, name);
    if (value === undefined && name !== 'target') continue;
    if (!rule[1](value)) refuse(`${name} to be ${rule[0]}`, value);
  }
}

export function checkSubscription(handler: unknown, options: unknown, rules: Rules): void {
  demandHandler(handler);
  if (options === undefined) return;
  // Other emitters take a context here.
  demand(!isInstance(options), 'options (to set "this", use bus.bag(owner))', options);
  checkOptions(options, rules);
}
