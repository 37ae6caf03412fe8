import { isFunction } from '../../core/internal/checks.js';
import type { ChannelInfo } from '../../core/internal/tools.js';
import { eventName } from '../../index.js';

export const channelName = (channel: ChannelInfo): string =>
  channel._type ? eventName(channel._type) || '(anonymous)' : '(any)';

/** An owner's class. It stands in for the owner, which the profiler must not keep alive. */
export function classOf(owner: unknown): Function | undefined {
  const constructor: unknown = (owner as object | undefined)?.constructor;
  return isFunction(constructor) ? constructor : undefined;
}

export function qualifiedName(owner: string | undefined, method: string): string {
  const name = method.replace(/^bound /, '') || '(anonymous)';
  return owner ? `${owner}.${name}` : name;
}
