import { isFunction } from '../errors/arguments.js';
import { eventName } from '../events/game-event.js';
import type { EventClass } from '../events/types.js';
import type { Channel } from '../store/channel.js';

export const channelName = (channel: Channel): string =>
  channel._lineage.length === 1 ? '(any)' : eventName(channel._type as EventClass) || '(anonymous)';

/** An owner's class. It stands in for the owner, which the profiler must not keep alive. */
export function kindOf(owner: unknown): Function | undefined {
  const kind: unknown = (owner as object | undefined)?.constructor;
  return isFunction(kind) ? kind : undefined;
}

export function handlerName(owner: string | undefined, method: string): string {
  const name = method.replace(/^bound /, '') || '(anonymous)';
  return owner ? `${owner}.${name}` : name;
}
