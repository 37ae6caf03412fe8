/** Renders the details of one emit: its fields, its causes and effects, and who received it. */
import { fieldsText } from '../inspector/preview.js';
import type { Emit, Follower } from '../inspector/types.js';
import { type Content, dimText, element, section } from './element.js';
import { formatCount } from './reports.js';
import { link, linkify, type Navigation } from './view.js';

const MAX_CAUSES = 12;
const MAX_EFFECTS = 60;

/** Describes the code that emitted the event. */
function sourceText({ cause, origin }: Emit): string {
  const verb = { emit: 'emitted', queue: 'enqueued', replay: 'replayed' }[origin];
  if (!cause) return `${verb} outside any handler`;
  if (cause.kind === 'forgotten') return 'what came before is no longer kept';
  if (!cause.handler) return `${verb} by a filter, or between two handlers`;
  if (cause.kind === 'listener')
    return `${verb} by the listener ${cause.handler} for "${cause.label}"`;
  const kindPrefix = cause.kind === 'handler' ? '' : `the ${cause.kind} `;
  // A timer or a script runs later than the code that started it, so the text also says which
  // handler started it, or that it was started outside any logged emit.
  const startedBy = cause.setBy && cause.setBy !== cause.handler ? `, set by ${cause.setBy}` : '';
  const startedOutsideEmit = cause.emit ? '' : ', set outside any logged emit';
  return `${verb} by ${kindPrefix}${cause.handler}${startedBy || startedOutsideEmit}`;
}

function treeNode(
  emit: Emit,
  isSelected: boolean,
  navigation: Navigation,
  children: HTMLElement[],
): HTMLElement {
  const properties = {
    className: emit.canceledBy ? 'link emit canceled' : 'link emit',
    title: String(emit),
    ariaCurrent: isSelected ? 'true' : null,
    onclick: () => navigation.toEmit(emit),
  };
  return element(
    'li',
    {},
    element('button', properties, emit.name),
    element('span', { className: 'dim' }, ' ', ...linkify(sourceText(emit), navigation)),
    element('ul', {}, ...children),
  );
}

/** Renders an emit's effects recursively. `budget` limits the number of nodes in the whole tree. */
function effectNodes(emit: Emit, navigation: Navigation, budget: { left: number }): HTMLElement[] {
  const shown = emit.effects.slice(0, budget.left);
  budget.left -= shown.length;
  const nodes = shown.map((effect) =>
    treeNode(effect, false, navigation, effectNodes(effect, navigation, budget)),
  );
  const more = emit.effectCount - shown.length;
  return more
    ? [...nodes, element('li', { className: 'dim' }, `${formatCount(more)} not listed`)]
    : nodes;
}

/** Renders a tree that goes from the emit's earliest cause, through the emit, to its effects. */
function causeTree(emit: Emit, navigation: Navigation): HTMLElement {
  let top = treeNode(emit, true, navigation, effectNodes(emit, navigation, { left: MAX_EFFECTS }));
  let cause = emit.cause?.emit;
  for (let causes = 0; cause && causes < MAX_CAUSES; causes++, cause = cause.cause?.emit) {
    top = treeNode(cause, false, navigation, [top]);
  }
  return element('ul', { className: 'tree' }, top);
}

/**
 * Renders the details of the selected emit. `follower` tracks the object that the user follows in
 * the overlay, if there is one. The details then also explain why that object's handlers did not
 * receive the event.
 */
export function emitDetail(
  emit: Emit,
  follower: Follower | undefined,
  navigation: Navigation,
): Content[] {
  const line = (text: string): HTMLElement => element('p', {}, ...linkify(text, navigation));
  const receivers = emit.heard.map((name) =>
    line(name === emit.canceledBy ? `${name} canceled it` : name),
  );
  const more = emit.heardCount - receivers.length;
  if (more > 0) receivers.push(dimText(`and ${formatCount(more)} more`));
  if (emit.heardCount === 0) receivers.push(dimText('No handler.'));
  if (emit.canceledBy && !emit.heard.includes(emit.canceledBy)) {
    receivers.push(line(`Canceled by ${emit.canceledBy}`));
  }
  const missed = (follower?.log ?? []).filter(
    (each) => each.emit === emit && each.reason !== 'heard',
  );
  return [
    element(
      'p',
      {},
      element('b', {}, emit.name),
      ' ',
      ...linkify(fieldsText(emit.fields), navigation),
    ),
    ...section('Causes and effects', [causeTree(emit, navigation)]),
    ...section('Received by', receivers),
    ...section(
      'Missed by the followed owner',
      missed.map((each) => line(each.text)),
    ),
    element(
      'p',
      {},
      link(`Who listens to ${emit.name} now?`, () => navigation.toListeners(emit.name)),
    ),
  ];
}
