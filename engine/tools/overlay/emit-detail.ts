/** One emit in full: its fields, its causes and effects, and who heard it. */
import { fieldsText } from '../inspector/preview.js';
import type { Emit, Follower } from '../inspector/types.js';
import { type Content, element, note, titled } from './element.js';
import { count } from './reports.js';
import { link, linked, type Links } from './view.js';

const MOST_CAUSES = 12;
const MOST_EFFECTS = 60;

/** Who emitted it, in words. */
function sourceText({ cause, origin }: Emit): string {
  const verb = { emit: 'emitted', queue: 'enqueued', replay: 'replayed' }[origin];
  if (!cause) return `${verb} outside any handler`;
  if (cause.kind === 'forgotten') return 'what came before is no longer kept';
  if (!cause.handler) return `${verb} by a filter, or between two handlers`;
  const kind = cause.kind === 'handler' ? '' : `the ${cause.kind} `;
  const setBy = cause.setBy && cause.setBy !== cause.handler ? `, set by ${cause.setBy}` : '';
  const when = cause.emit ? '' : ', set outside any logged emit';
  return `${verb} by ${kind}${cause.handler}${setBy || when}`;
}

function node(emit: Emit, chosen: boolean, links: Links, below: HTMLElement[]): HTMLElement {
  const properties = {
    className: emit.canceledBy ? 'link emit canceled' : 'link emit',
    title: String(emit),
    ariaCurrent: chosen ? 'true' : null,
    onclick: () => links.toEmit(emit),
  };
  return element(
    'li',
    {},
    element('button', properties, emit.name),
    element('span', { className: 'dim' }, ' ', ...linked(sourceText(emit), links)),
    element('ul', {}, ...below),
  );
}

function effectsOf(emit: Emit, links: Links, room: { left: number }): HTMLElement[] {
  const shown = emit.effects.slice(0, room.left);
  room.left -= shown.length;
  const nodes = shown.map((effect) => node(effect, false, links, effectsOf(effect, links, room)));
  const more = emit.effectCount - shown.length;
  return more
    ? [...nodes, element('li', { className: 'dim' }, `${count(more)} not listed`)]
    : nodes;
}

/** Its chain of causes, with it at their end, and then its effects. */
function tree(emit: Emit, links: Links): HTMLElement {
  let top = node(emit, true, links, effectsOf(emit, links, { left: MOST_EFFECTS }));
  let cause = emit.cause?.emit;
  for (let causes = 0; cause && causes < MOST_CAUSES; causes++, cause = cause.cause?.emit) {
    top = node(cause, false, links, [top]);
  }
  return element('ul', { className: 'tree' }, top);
}

export function emitDetail(emit: Emit, follower: Follower | undefined, links: Links): Content[] {
  const line = (text: string): HTMLElement => element('p', {}, ...linked(text, links));
  const heard = emit.heard.map((name) =>
    line(name === emit.canceledBy ? `${name} canceled it` : name),
  );
  const more = emit.heardCount - heard.length;
  if (more > 0) heard.push(note(`and ${count(more)} more`));
  if (emit.heardCount === 0) heard.push(note('No handler.'));
  if (emit.canceledBy && !emit.heard.includes(emit.canceledBy)) {
    heard.push(line(`Canceled by ${emit.canceledBy}`));
  }
  const missed = (follower?.log ?? []).filter(
    (each) => each.emit === emit && each.reason !== 'heard',
  );
  return [
    element('p', {}, element('b', {}, emit.name), ' ', ...linked(fieldsText(emit.fields), links)),
    ...titled('Causes and effects', [tree(emit, links)]),
    ...titled('Heard by', heard),
    ...titled(
      'Missed by the followed owner',
      missed.map((each) => line(each.text)),
    ),
    element(
      'p',
      {},
      link(`Who listens to ${emit.name} now?`, () => links.toListeners(emit.name)),
    ),
  ];
}
