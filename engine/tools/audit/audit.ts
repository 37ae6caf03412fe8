import {
  assertArgument,
  checkOptions,
  isFunction,
  isObject,
  OPTION,
} from '../../core/internal/checks.js';
import { Handle } from '../../core/internal/resources.js';
import { EventBus } from '../../index.js';
import { runningAudits } from '../shared/running-audits.js';
import type { Entry } from './finding-log.js';
import { type Member, Session } from './session.js';
import type { Audit, AuditOptions, Finding } from './types.js';
import { watchGsap } from './watch-gsap.js';
import { type Game, watchPhaser } from './watch-phaser.js';
import { watchPixi } from './watch-pixi.js';
import { watchThree } from './watch-three.js';

/** A Pixi application, a Phaser game, a three.js scene or a bus. */
type Subject =
  | { readonly stage: object; readonly ticker: object }
  | { readonly events: object; readonly scene: object; readonly loop: object }
  | { readonly isObject3D: true }
  | EventBus;

class RunningAudit implements Member {
  _active = true;
  readonly _entries: Entry[] = [];
  readonly _onFinding: AuditOptions['onFinding'];
  readonly _session: Session;
  readonly _handle: Audit = new AuditHandle(this);

  constructor(onFinding: AuditOptions['onFinding']) {
    this._onFinding = onFinding;
    this._session = Session._join(this);
    runningAudits.add(this._handle);
  }

  _dispose(): void {
    if (!this._active) return;
    this._active = false;
    runningAudits.delete(this._handle);
    this._session._leave(this);
  }
}

class AuditHandle extends Handle<RunningAudit> implements Audit {
  get findings(): readonly Finding[] {
    const { _session: session, _entries: entries } = this._subject();
    if (this.active) session._announce();
    return entries.map((entry) => entry._finding);
  }
}

const hasMethod = (value: unknown, name: string): value is object =>
  isObject(value) && isFunction(Reflect.get(value, name));

/** Returns the function that starts to watch a subject, or `undefined` if it is of no known kind. */
function watcherFor(subject: object): ((session: Session) => void) | undefined {
  if (subject instanceof EventBus) return (session) => session._knell._onBus(subject);
  if ('isObject3D' in subject) return ({ _monitor: monitor }) => watchThree(monitor, subject);
  if (hasMethod(subject, 'headlessStep'))
    return ({ _monitor: monitor }) => watchPhaser(monitor, subject as Game);
  const { stage, ticker } = subject as { stage?: unknown; ticker?: unknown };
  if (!hasMethod(stage, 'removeFromParent') || !hasMethod(ticker, 'addOnce')) return undefined;
  return ({ _monitor: monitor }) => watchPixi(monitor, { stage, ticker });
}

/**
 * Finds a game's lifetime bugs while you play it: listeners, ticker callbacks, timers and tweens
 * that outlive their object or scene. Each is printed once, with the line that started it. The game
 * need not use Knell. Call this in development only, and before the game starts anything.
 *
 * @param subject - A Pixi application, a Phaser game, a three.js scene or a bus.
 * @param options - The `gsap` object, and a function that receives the findings.
 * @returns An `Audit`, which lists the findings. Dispose it to stop.
 * @throws `TypeError` if `subject` is none of those, or an option is unknown or invalid.
 * @example
 * if (import.meta.env.DEV) audit(app, { gsap });
 */
export function audit(subject: Subject, options: AuditOptions = {}): Audit {
  const watch = isObject(subject) && watcherFor(subject);
  const expected =
    'a Pixi Application (after init), a Phaser Game, a three.js Scene or an EventBus';
  assertArgument(watch, expected, subject);
  checkOptions(options, {
    gsap: ['the gsap object', (value) => hasMethod(value, 'killTweensOf') && 'ticker' in value],
    onFinding: OPTION._function,
  });
  const { _session: session, _handle: handle } = new RunningAudit(options.onFinding);
  watch(session);
  if (options.gsap) watchGsap(session._monitor, options.gsap);
  return handle;
}
