/** The kinds of thing that a game can leave running, and what the audit says about each. */
import type { Description } from './finding-log.js';

export interface Kind {
  readonly _noun: string;
  /** When the thing is called: in every frame, at intervals, for events, or only once. */
  readonly _rhythm: 'frame' | 'interval' | 'event' | 'once';
  /** The engine's or the browser's own call that ends it. */
  readonly _stop: string;
  /** The way to start it with Knell, so that it ends by itself. */
  readonly _withKnell: string;
}

const LISTEN = 'bagFor(object).listen(source, name, handler)';
const ON_TICK = 'bagFor(object).on(Tick, handler)';
const AFTER = 'after(object, ms, handler)';
const EVERY = 'every(object, ms, handler)';
const OFF = 'source.off(name, handler, context)';

export const KINDS = {
  _listener: { _noun: 'listener', _rhythm: 'event', _stop: OFF, _withKnell: LISTEN },
  _domListener: {
    _noun: 'listener',
    _rhythm: 'event',
    _stop: 'source.removeEventListener(name, handler) with the same function',
    _withKnell: LISTEN,
  },
  _updateListener: { _noun: 'update listener', _rhythm: 'frame', _stop: OFF, _withKnell: ON_TICK },
  _pixiTicker: {
    _noun: 'ticker callback',
    _rhythm: 'frame',
    _stop: 'ticker.remove(handler, context)',
    _withKnell: ON_TICK,
  },
  _gsapTicker: {
    _noun: 'ticker callback',
    _rhythm: 'frame',
    _stop: 'gsap.ticker.remove(handler)',
    _withKnell: ON_TICK,
  },
  _timeout: { _noun: 'timeout', _rhythm: 'once', _stop: 'clearTimeout(id)', _withKnell: AFTER },
  _interval: {
    _noun: 'interval',
    _rhythm: 'interval',
    _stop: 'clearInterval(id)',
    _withKnell: EVERY,
  },
  _phaserDelay: { _noun: 'timer', _rhythm: 'once', _stop: 'timer.remove()', _withKnell: AFTER },
  _phaserLoop: { _noun: 'timer', _rhythm: 'interval', _stop: 'timer.remove()', _withKnell: EVERY },
  _gsapDelay: { _noun: 'delayed call', _rhythm: 'once', _stop: 'its kill()', _withKnell: AFTER },
  _gsapTween: {
    _noun: 'tween',
    _rhythm: 'frame',
    _stop: 'tween.kill() or gsap.killTweensOf(target)',
    _withKnell: 'connect(app, bus, { gsap }) once, so that each tween follows its target',
  },
  _phaserTween: {
    _noun: 'tween',
    _rhythm: 'frame',
    _stop: 'tween.stop() or scene.tweens.killTweensOf(target)',
    _withKnell: 'connect(game, bus) once, and own(object, tween) for an endless tween',
  },
} as const satisfies Record<string, Kind>;

export type LifetimeReason = 'destroyed' | 'stopped scene' | 'off stage' | 'growing';

/**
 * @param label - The name of a listener's event.
 * @param owner - The class of the object or scene.
 */
export function describe(
  reason: LifetimeReason,
  kind: Kind,
  label: string | undefined,
  owner: string,
): Description {
  const thing = label === undefined ? `This ${kind._noun}` : `This ${kind._noun} for "${label}"`;
  const [happened, moment] = {
    destroyed: [`ran for a destroyed ${owner}`, 'before the object is destroyed'],
    'stopped scene': [`ran for a stopped ${owner}`, 'on the "shutdown" event of the scene'],
    'off stage': [
      `keeps changing an object (${owner}) that has been off stage for some seconds`,
      'when the object is removed',
    ],
    growing: [
      `is added again for each restart or reuse of ${owner}, and the earlier ones remain`,
      'when the scene or object leaves',
    ],
  }[reason];
  const withKnell =
    reason === 'growing'
      ? "bagFor(object).renew('life') each time, and start it in that bag"
      : kind._withKnell;
  return {
    reason,
    message: `${thing} ${happened}.`,
    remedy: `Call ${kind._stop} ${moment}. With Knell, write ${withKnell}.`,
  };
}
