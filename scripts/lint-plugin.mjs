/** What the arena's simulation must not write, for which oxlint has no rule of its own. */
const POWER = 'Engines round ** differently. Multiply instead.';
const ASYNC = 'It would resume between ticks. Use a script from knell/time.';

const RESTRICTED = {
  '[operator="**"], [operator="**="]': POWER,
  '[async=true], [await=true], AwaitExpression': ASYNC,
};

const create = (context) =>
  Object.fromEntries(
    Object.entries(RESTRICTED).map(([selector, message]) => [
      selector,
      (node) => context.report({ node, message }),
    ]),
  );

export default { meta: { name: 'knell' }, rules: { 'no-restricted-syntax': { create } } };
