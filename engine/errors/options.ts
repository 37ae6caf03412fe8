import { demand, isFunction } from './arguments.js';

/** What an option must be: in words, and as a test. */
export type Rule = readonly [expected: string, holds: (value: never) => unknown];
export type Rules = Readonly<Record<string, Rule>>;

export const FLAG: Rule = ['true or false', (value: unknown) => value === !!value];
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
export const NEXT_RULES: Rules = { target, filter: FUNCTION, signal, replay: FLAG };
export const STREAM_RULES: Rules = { target, filter: FUNCTION, signal, limit: LIMIT };

/**
 * Refuses options that are unknown or break their rule. An undefined option counts as left out,
 * except `target`: there it would turn "this one" into "all".
 */
export function checkOptions(options: unknown, rules: Rules): void {
  if (options === undefined) return;
  demand(options && typeof options === 'object', 'an options object', options);
  for (const name in options) {
    const rule = Object.hasOwn(rules, name) && rules[name];
    const value = options[name as never];
    if (!rule) demand(false, `an option (${Object.keys(rules).join(', ')})`, name);
    if (value === undefined && name !== 'target') continue;
    if (!rule[1](value)) demand(false, `${name} to be ${rule[0]}`, value);
  }
}
