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
import { EventRegistry, extendsAny } from '../codec/event-registry.js';
import { registryOf } from '../codec/codec.js';
import { createReporter } from '../codec/reporter.js';
import { Bridge } from './bridge.js';
import { createCloseNotifier } from './close-notifier.js';
import { Endpoint } from './endpoint.js';
import { Handshake } from './handshake.js';
import type { BridgeOptions, Port } from './types.js';

const CLASS_LIST_RULE: OptionRules[string] = ['an array of event classes', Array.isArray];
const RULES: OptionRules = {
  codec: ['a Codec', isObject],
  send: CLASS_LIST_RULE,
  receive: CLASS_LIST_RULE,
  queue: OPTION._flag,
  maxMessageBytes: OPTION._limit,
  onError: OPTION._function,
  onClose: OPTION._function,
};

/**
 * Returns a registry with only the classes in `bases` and their subclasses. Throws if a class in
 * `bases` matches no registered class.
 */
function filterRegistry(registry: EventRegistry, bases: readonly Function[]): EventRegistry {
  const serializers = [...registry._byType.values()];
  for (const base of bases) {
    const isListed = serializers.some((serializer) => extendsAny(serializer._type, [base]));
    assertArgument(isListed, 'a class that the codec lists, or a base of one', base);
  }
  return new EventRegistry(serializers.filter((serializer) => extendsAny(serializer._type, bases)));
}

const namesIn = (registry: EventRegistry): string[] => [...registry._byName.keys()] as string[];

/**
 * Connects this bus to a bus in another thread, tab or machine. The other side opens its own bridge
 * on its end of the port. Events wait until it has done so.
 *
 * @param bus - The bus whose events are sent, and on which incoming events are emitted.
 * @param port - The connection to the other side. It can have one open bridge at a time.
 * @param options - The codec, and the classes to send and to receive.
 * @returns A subscription. Disposing it sends the remaining events, or reports them if the other
 *   side is not ready. Disposal also notifies the other side, and leaves the port open.
 *   `bus.clear()` does not end a bridge.
 * @throws A `TypeError` if an argument is invalid, if the port already has an open bridge, or if
 *   the codec lists neither a class in `send` or `receive` nor any subclass of it.
 * @example
 * openBridge(bus, worker, { codec, send: [PathWanted], receive: [PathFound] });
 * // In the worker:
 * openBridge(bus, self, { codec, send: [PathFound], receive: [PathWanted] });
 */
export function openBridge(bus: EventBus, port: Port, options: BridgeOptions): Subscription {
  const view = viewOf(bus);
  const endpoint = Endpoint._forNewBridge(port);
  checkOptions(options, RULES);
  const registry = registryOf(options?.codec);
  const send = Array.from(options.send ?? [], assertEventClass);
  const receivable = filterRegistry(registry, Array.from(options.receive ?? [], assertEventClass));
  const sent = namesIn(filterRegistry(registry, send));
  const { codec, maxMessageBytes = Infinity, onClose } = options;
  const usesReceipts = !endpoint._port._isBroadcast;
  const handshake = new Handshake(codec.version, sent, namesIn(receivable), usesReceipts);
  const minimum = handshake._maxControlMessageBytes;
  assertArgument(
    maxMessageBytes >= minimum,
    `maxMessageBytes to be at least ${minimum}, to fit the message that lists the classes`,
    maxMessageBytes,
  );
  return new Handle(
    new Bridge({
      _view: view,
      _endpoint: endpoint,
      _handshake: handshake,
      _registry: registry,
      _sendTypes: send,
      _receivable: receivable,
      _shouldEnqueue: options.queue === true,
      _maxMessageBytes: maxMessageBytes,
      _report: createReporter(options.onError),
      _notifyClose: onClose && createCloseNotifier(port, onClose),
    }),
  );
}
