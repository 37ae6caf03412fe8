/** Builds the sentences with which the inspector explains an outcome. */
import type { EndCause, PauseInfo } from '../../core/internal/tools.js';
import { nameOfLabel } from '../shared/names.js';
import type { Reason, TimeEffect } from './types.js';

const END_CAUSE_TEXT: Record<EndCause, string> = {
  disposed: 'it was disposed',
  off: 'it was taken off',
  once: 'it had run once',
  signal: 'its signal aborted',
  'bag cleared': 'its bag was cleared',
  'bag disposed': 'its bag was disposed',
  'bus cleared': 'the bus was cleared',
  'target dropped': 'its target was destroyed or dropped',
  left: 'its owner left the stage or became inactive',
  parked: 'its owner was off stage',
};

/** The kinds of row for which a cause has a meaning of its own. */
const END_CAUSE_TEXT_BY_KIND: Record<string, Partial<Record<EndCause, string>>> = {
  tween: { once: 'it had finished or been killed' },
  wait: { once: 'its promise had settled' },
  pause: { once: 'its time was over', signal: 'its holder had ended or left' },
  factor: { once: 'its time was over', signal: 'its holder had ended or left' },
};

/** Why a row is paused, and the name of the bag or the object that is responsible. */
export interface NamedPause {
  readonly _reason: PauseInfo['_reason'];
  readonly _by: string;
}

/** Returns the words that follow "paused by", such as `Level#1` or `Menu#1, which is off stage`. */
export const pausedByText = (pause: NamedPause | undefined): string | undefined =>
  pause && (pause._reason === 'paused' ? pause._by : `${pause._by}, which is ${pause._reason}`);

/** Returns the `text` of a `TimeEffect`. */
export function effectText(effect: Omit<TimeEffect, 'text'>): string {
  const { bag, factor, heldBy, remainingMs } = effect;
  const what = factor === undefined ? 'a pause' : `a factor of ${factor}`;
  const ends = [
    heldBy !== undefined && `${heldBy} ends or leaves`,
    remainingMs !== undefined && `${Math.round(remainingMs)} ms have passed`,
  ].filter(Boolean);
  return `${bag} has ${what} until ${ends.join(' or ') || 'its handle is disposed'}.`;
}

/** What an explanation needs to know about a subscription or a resource. */
export interface ExplainedRow {
  readonly _kind: string;
  readonly _name: string;
  readonly _label: string | undefined;
  readonly _isAwaited: boolean;
  readonly _target: string | undefined;
  readonly _endText: string | undefined;
  readonly _wasDuplicated: boolean;
}

/** Says how a subscription or a resource ended, and in which handler. */
export function endCauseText(
  subject: ExplainedRow,
  cause: EndCause,
  handler: string | undefined,
): string {
  const text = END_CAUSE_TEXT_BY_KIND[subject._kind]?.[cause] ?? END_CAUSE_TEXT[cause];
  if (cause === 'once') return text;
  if (cause === 'disposed' && subject._isAwaited) return 'the script no longer waited for it';
  return handler ? `${text} in ${handler}` : text;
}

/** Says why a timer, a sleep or a tween makes no progress although it is not paused. */
export const stoppedText = (bag: string): string => `the time scale of ${bag} is 0`;

function missReasonText(
  subject: ExplainedRow,
  reason: Reason,
  by: string | undefined,
  isStale: boolean,
): string {
  switch (reason) {
    case 'paused':
      return `it was paused by ${by}`;
    case 'off stage':
      return `it was off stage, because ${by} had been removed`;
    case 'inactive':
      return `it was inactive, because ${by} had been deactivated`;
    case 'another target':
      return `it targets ${subject._target}, and the event ${by ? `was for ${by}` : 'had no target'}`;
    case 'target dropped':
      return `${subject._target} was dropped ${isStale ? 'while the event was queued' : 'before the emit began'}`;
    case 'filtered':
      return subject._wasDuplicated
        ? 'its first filter refused it, and a second subscription was ignored as a duplicate'
        : 'its filter refused it';
    case 'canceled':
      return `the event was canceled by ${by}`;
    case 'too late':
      return 'it began to listen after the emit had begun';
    case 'ended':
      return `it had ended, as ${subject._endText}`;
    default:
      return 'emits were nested too deep, and the bus stopped them all';
  }
}

/** Returns the `text` of an `Outcome`. `isStale` is as in `Routing`. */
export function outcomeText(
  subject: ExplainedRow,
  event: string,
  reason: Reason,
  by: string | undefined,
  isStale: boolean,
): string {
  if (subject._kind === 'listener') event = nameOfLabel(subject._label);
  else if (subject._kind === 'script') return `${subject._name} resumed.`;
  else if (subject._kind === 'wait') return `A wait of ${subject._name} got its outcome.`;
  else if (subject._kind !== 'subscription') return `${subject._name} fired.`;
  if (reason === 'heard') return `${subject._name} heard ${event}.`;
  if (reason !== 'duplicate') {
    return `${subject._name} missed ${event}: ${missReasonText(subject, reason, by, isStale)}.`;
  }
  const where = by ? ` in ${by}` : '';
  return `${subject._name} was subscribed to ${event} again${where}. That was ignored, and the first options stand.`;
}
