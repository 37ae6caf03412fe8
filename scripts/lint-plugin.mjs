/** Forbids syntax that would make the simulation non-deterministic. Oxlint has no such rule. */
const POWER_MESSAGE = 'JavaScript engines round ** differently. Multiply instead.';
const ASYNC_MESSAGE = 'Async code would resume between ticks. Use a script from knell/time.';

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
