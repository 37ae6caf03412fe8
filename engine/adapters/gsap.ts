import { hasMethods, type TweenAdapter } from '../extend/index.js';

/** The members of a GSAP tween or timeline that are used here. */
interface GsapTween {
  readonly parent: GsapTween | null | undefined;
  readonly autoRemoveChildren?: boolean;
  /** The inner timeline of a tween with `stagger` or `keyframes`. */
  readonly timeline?: GsapTween;
  vars: Record<string, Function | undefined>;
  then: ((onFulfilled?: Function) => Promise<unknown>) | null;
  timeScale(value?: number): number;
  paused(value?: boolean): boolean;
  reversed(): boolean;
  rawTime(): number;
  totalProgress(): number;
  eventCallback(type: string, callback: Function | null): void;
  /** Only a timeline has this. */
  getChildren?(nested: boolean): GsapTween[];
  kill(): void;
}

export const adaptGsap = (value: object): TweenAdapter | undefined =>
  hasMethods(value, 'kill', 'totalProgress') ? new GsapAdapter(value as GsapTween) : undefined;

const COMPLETION_CALLBACKS = ['onComplete', 'onReverseComplete'];

/**
 * The `await`s of owned tweens resume one after another, through this queue. If two tweens finish
 * in one frame, the code after the first `await` may destroy the owner of the second tween.
 */
let resumeQueue = Promise.resolve();

/**
 * The code after an `await` always runs one microtask after we check its owner, and other async
 * code could destroy the owner in between. So we first let that code run. Each level of nested
 * async functions takes one to three microtasks.
 */
async function letOtherAsyncCodeRun(): Promise<void> {
  for (let microtasks = 0; microtasks < 32; microtasks++) await Promise.resolve();
}

class GsapAdapter implements TweenAdapter {
  readonly name = 'GSAP tween';
  readonly #tween: GsapTween;

  constructor(tween: GsapTween) {
    this.#tween = tween;
  }

  getSpeed(): number {
    return this.#tween.timeScale();
  }

  setSpeed(speed: number): void {
    const tween = this.#tween;
    // A change of speed would put a killed tween back on its timeline, unless the tween is paused.
    if (this.isDone() && !this.hasCompleted()) tween.paused(true);
    // GSAP scales the rest of a delay only when it resumes a tween.
    const isInDelay = !tween.paused() && !this.isDone() && tween.rawTime() < 0;
    if (isInDelay) tween.paused(true);
    tween.timeScale(speed);
    if (isInDelay) tween.paused(false);
  }

  isPaused(): boolean {
    return this.#tween.paused();
  }

  setPaused(paused: boolean): void {
    this.#tween.paused(paused);
  }

  /**
   * A tween that completes or is killed is removed from the global timeline. We recognize that
   * timeline by its `autoRemoveChildren` flag.
   */
  isDone(): boolean {
    let root = this.#tween.parent;
    while (root?.parent) root = root.parent;
    return root?.autoRemoveChildren !== true;
  }

  hasCompleted(): boolean {
    return this.#tween.totalProgress() === (this.#tween.reversed() ? 0 : 1);
  }

  isAtEnd(): boolean {
    return !this.#tween.reversed() && this.hasCompleted();
  }

  stop(): void {
    const tween = this.#tween;
    if (this.hasCompleted()) skipCompletionCallbacks(tween);
    // A timeline that is killed from a callback still renders its later children, unless it is paused.
    tween.paused(true);
    tween.kill();
    cancelLazyRenders(tween);
  }

  onComplete(callback: () => void): () => void {
    const tween = this.#tween;
    const originals = tween.vars;
    // The user may have passed the same `vars` object to other tweens, so we change a copy.
    tween.vars = { ...originals };
    const hasCompleted = (): boolean => this.hasCompleted();
    const wrappers = COMPLETION_CALLBACKS.map((type) => {
      function wrapper(this: unknown, ...args: unknown[]): void {
        // GSAP also calls `onReverseComplete` when the user rewinds a tween that plays forward.
        const completed = hasCompleted();
        try {
          originals[type]?.apply(this, args);
        } finally {
          if (completed) callback();
        }
      }
      tween.eventCallback(type, wrapper);
      return { type, wrapper };
    });
    return () => {
      for (const { type, wrapper } of wrappers) {
        if (tween.vars[type] === wrapper) tween.eventCallback(type, originals[type] ?? null);
      }
    };
  }

  /**
   * An `await` of a killed tween never resumes, so it needs no guard. This method handles the case
   * in which an owner ends just after its tween has completed.
   */
  guardAwait(watchOwners: () => () => boolean): void {
    const tween = this.#tween;
    const { then } = Object.getPrototypeOf(tween) as GsapTween;
    // oxlint-disable-next-line unicorn/no-thenable -- This replaces the tween's own `then`.
    tween.then = (onFulfilled) => {
      const hasOwnerEnded = watchOwners();
      return new Promise((resolve, reject) => {
        const resume = (): void => void (hasOwnerEnded() || passTween(tween, onFulfilled, resolve));
        void then!.call(
          tween,
          () =>
            void (resumeQueue = resumeQueue.then(letOtherAsyncCodeRun).then(() => {
              try {
                resume();
              } catch (error) {
                reject(error);
              }
            })),
        );
      });
    };
  }
}

/**
 * GSAP delays a tween's first write until the end of the frame. `kill` does not cancel that write
 * for the start values of `from`, or for inner tweens, and the write would throw on a destroyed
 * Pixi sprite. No public method cancels the write, so we use GSAP's private fields. Their names are
 * strings, so that the build does not shorten them.
 */
function cancelLazyRenders(tween: GsapTween): void {
  Reflect.set(tween, '_lazy', 0);
  const parts = tween.getChildren?.(false) ?? [tween.timeline, Reflect.get(tween, '_startAt')];
  for (const part of parts) if (part) cancelLazyRenders(part);
}

/**
 * If a tween is killed from a callback in its last frame, GSAP still completes it in that frame.
 * The callbacks are put back afterwards, because the user may restart the tween.
 */
function skipCompletionCallbacks(tween: GsapTween): void {
  const { vars } = tween;
  tween.vars = { ...vars, onComplete: undefined, onReverseComplete: undefined };
  void Promise.resolve().then(() => (tween.vars = vars));
}

/**
 * Passes the tween to `onFulfilled`, and resolves the promise. The tween's `then` is hidden during
 * these calls, as in GSAP's own code. Otherwise the promise would wait for the tween again.
 */
function passTween(
  tween: GsapTween,
  onFulfilled: unknown,
  resolve: (value: unknown) => void,
): void {
  const { then } = tween;
  /* oxlint-disable unicorn/no-thenable */
  tween.then = null;
  try {
    resolve(typeof onFulfilled === 'function' ? onFulfilled(tween) : tween);
  } finally {
    tween.then = then;
  }
  /* oxlint-enable unicorn/no-thenable */
}
