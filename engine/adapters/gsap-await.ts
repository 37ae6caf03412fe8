/** Keeps an `await` of an owned GSAP tween from resuming after the tween's owner has ended. */

export interface Thenable {
  then: ((onFulfilled?: Function) => Promise<unknown>) | null;
}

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

/**
 * An `await` of a killed tween never resumes, so it needs no guard. This function handles the case
 * in which an owner ends just after its tween has completed.
 */
export function guardAwait(tween: Thenable, watchOwners: () => () => boolean): void {
  const { then } = Object.getPrototypeOf(tween) as Thenable;
  // oxlint-disable-next-line unicorn/no-thenable -- This replaces the tween's own `then`.
  tween.then = (onFulfilled) => {
    const hasOwnerEnded = watchOwners();
    return new Promise((resolve, reject) => {
      const resume = (): void => void (hasOwnerEnded() || passTween(tween, onFulfilled, resolve));
      void then!.call(
        tween,
        () =>
          void (resumeQueue = resumeQueue.then(letOtherAsyncCodeRun).then(resume).catch(reject)),
      );
    });
  };
}

/**
 * Passes the tween to `onFulfilled`, and resolves the promise. The tween's `then` is hidden during
 * these calls, as in GSAP's own code. Otherwise the promise would wait for the tween again.
 */
function passTween(tween: Thenable, onFulfilled: unknown, resolve: (value: unknown) => void): void {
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
