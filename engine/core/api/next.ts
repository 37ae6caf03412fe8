import { checkOptions, NEXT_RULES } from '../checks/options.js';
import { Guard, type Terms } from '../delivery/guard.js';
import { channelFor } from '../store/routes.js';
import { type BagNode, hubOfBag } from './bag-node.js';
import { abortOf, wait } from './wait.js';

export function waitForNext<E>(
  bag: BagNode,
  type: unknown,
  options: Terms | undefined,
): Promise<E> {
  const hub = hubOfBag(bag);
  const channel = channelFor(hub._store, type);
  checkOptions(options, NEXT_RULES);
  const signal = options?.signal;
  let guard!: Guard;
  const promise = new Promise<E>((resolve, reject) => {
    guard = new Guard(hub, resolve, options, true);
    guard._onEnd = (cause) => {
      if (cause !== 'once') reject(signal?.aborted ? signal.reason : abortOf(channel, cause));
    };
  });
  // Outside the executor, so that what this throws is thrown and not turned into a rejection.
  wait(bag, channel, guard, options);
  return promise;
}
