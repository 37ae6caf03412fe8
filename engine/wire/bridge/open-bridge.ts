import {
  assertArgument,
  assertEventClass,
  checkOptions,
  isObject,
  OPTION,
  type OptionRules,
} from '../../core/internal/checks.js';
import { Handle } from '../../core/internal/resources.js';
import { viewOf } from '../../core/internal/tools.js';
import type { EventBus, Subscription } from '../../index.js';
import { Catalog, descendsFrom } from '../codec/catalog.js';
import { catalogOf } from '../codec/codec.js';
import { reporter } from '../codec/words.js';
import { Bridge } from './bridge.js';
import { Handshake } from './handshake.js';
import { Link } from './link.js';
import type { BridgeOptions, Port } from './types.js';

const CLASSES: OptionRules[string] = ['an array of event classes', Array.isArray];
const RULES: OptionRules = {
  codec: ['a Codec', isObject],
  send: CLASSES,
  receive: CLASSES,
  queue: OPTION._flag,
  onError: OPTION._function,
};

/** The part of a catalog that these classes and their subclasses make up. */
function partOf(catalog: Catalog, bases: readonly Function[]): Catalog {
  const kinds = [...catalog._byType.values()];
  for (const base of bases) {
    const isListed = kinds.some((kind) => descendsFrom(kind._type, [base]));
    assertArgument(isListed, 'a class that the codec lists, or a base of one', base);
  }
  return new Catalog(kinds.filter((kind) => descendsFrom(kind._type, bases)));
}

const namesIn = (catalog: Catalog): string[] => [...catalog._byName.keys()] as string[];

/**
 * Carries events between this bus and one in another thread, tab or machine, which opens a bridge of
 * its own. Disposing it sends what is left, and leaves the port open.
 *
 * @example
 * openBridge(bus, worker, { codec, send: [PathWanted], receive: [PathFound] });
 * // In the worker:
 * openBridge(bus, self, { codec, send: [PathFound], receive: [PathWanted] });
 */
export function openBridge(bus: EventBus, port: Port, options: BridgeOptions): Subscription {
  const view = viewOf(bus);
  const link = new Link(port);
  checkOptions(options, RULES);
  const catalog = catalogOf(options?.codec);
  const send = Array.from(options.send ?? [], assertEventClass);
  const wanted = partOf(catalog, Array.from(options.receive ?? [], assertEventClass));
  const sent = namesIn(partOf(catalog, send));
  return new Handle(
    new Bridge({
      _view: view,
      _link: link,
      _handshake: new Handshake(options.codec.version, sent, namesIn(wanted)),
      _catalog: catalog,
      _send: send,
      _wanted: wanted,
      _queues: options.queue === true,
      _report: reporter(options.onError),
    }),
  );
}
