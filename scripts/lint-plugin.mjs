/** What the arena's simulation must not write, for which oxlint has no rule of its own. */
const POWER_MESSAGE = 'Engines round ** differently. Multiply instead.';
const ASYNC_MESSAGE = 'It would resume between ticks. Use a script from knell/time.';

const MESSAGE_BY_SELECTOR = {
  '[operator="**"], [operator="**="]': POWER_MESSAGE,
  '[async=true], [await=true], AwaitExpression': ASYNC_MESSAGE,
};

const create = (context) =>
  Object.fromEntries(
    Object.entries(MESSAGE_BY_SELECTOR).map(([selector, message]) => [
      selector,
      (node) => context.report({ node, message }),
    ]),
  );

export default { meta: { name: 'knell' }, rules: { 'no-restricted-syntax': { create } } };
