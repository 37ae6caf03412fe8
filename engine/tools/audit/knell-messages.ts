/** What the audit says about each mistake in the use of Knell. */
import type { Description } from './finding-log.js';

export const unusedWait = (isAwaited: boolean): Description => ({
  reason: 'unused wait',
  message: isAwaited
    ? 'This wait was used as a promise. It is not one, so nothing waited.'
    : 'This wait was created and never run, so nothing waited.',
  remedy:
    'In a generator, write yield* before it. In an async function, write await wait(host, …).',
});

export const missedEvent = (event: string): Description => ({
  reason: 'missed event',
  message: `This line missed its ${event} because its bag was paused, and it is still waiting.`,
  remedy:
    'Wait in a bag that is not paused, such as bag.child(owner, { independent: true }). Or send the event with retain, and wait with { replay: true }.',
});

export const stoppedTween = (name: string): Description => ({
  reason: 'stopped tween',
  message: `Knell stopped this ${name} because its owner ended, so the code that awaits it will never resume.`,
  remedy:
    'Write await wait(host, tween) inside script(host, async ({ wait }) => { … }), which ends with its host and runs its finally blocks.',
});

export const ignoredParent = (owner: string): Description => ({
  reason: 'ignored parent',
  message: `bagFor ignored this parent bag, because an earlier call had decided the parent for this ${owner}.`,
  remedy: 'Give the parent in the first call of bagFor, or write bagFor(object).moveTo(parent).',
});

export const endedByLeaving = (kind: string, owner: string): Description => ({
  reason: 'ended by leaving',
  message: `This ${kind} was ended in the frame in which it began, because its ${owner} left the stage or became inactive.`,
  remedy: 'Start it after the object has left, or give it a host that stays, such as the level.',
});

export const cannotFollow = (name: string, action: 'pause' | 'slow down'): Description => ({
  reason: 'cannot pause',
  message: `This owned thing (${name}) cannot ${action} with its bag, so it plays on unchanged.`,
  remedy:
    'Control it yourself, for example in bag.whileListening, or teach Knell its methods with defineTweens from knell/extend.',
});
