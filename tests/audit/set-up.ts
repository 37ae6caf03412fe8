import { readFileSync } from 'node:fs';
import { gsap } from 'gsap';
import { type Audit, audit } from 'knell/audit';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { advanceGsap } from '../support/gsap-clock.js';

export const FRAME_MS = 50;

beforeEach(() => {
  vi.useFakeTimers({
    toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date'],
  });
});
afterEach(() => void vi.useRealTimers());

const silent = (): void => {};

/** Starts an audit that prints nothing, and ends with the test. */
export function startAudit(subject: Parameters<typeof audit>[0]): Audit {
  const handle = audit(subject, { gsap, onFinding: silent });
  afterTest.push(handle.dispose);
  return handle;
}

/** These run before the real timers return, because an audit has wrapped the fake ones. */
export const afterTest: (() => void)[] = [];
afterEach(() =>
  afterTest
    .splice(0)
    .reverse()
    .forEach((end) => end()),
);

/** Returns a function that plays a game for some time, with its timers and GSAP's tweens. */
export const player =
  (frame: () => void) =>
  (ms: number): void => {
    for (let time = 0; time < ms; time += FRAME_MS) {
      vi.advanceTimersByTime(FRAME_MS);
      advanceGsap(FRAME_MS);
      frame();
    }
  };

/** A signal that removes a test's listeners from `window`, which outlives the test. */
export function untilTestEnds(): { signal: AbortSignal } {
  const controller = new AbortController();
  onTestFinished(() => controller.abort());
  return { signal: controller.signal };
}

/** Checks that there is exactly one finding, and that its line has the comment `// planted`. */
export function expectOnly(handle: Audit, reason: string): void {
  expect(handle.findings).toMatchObject([{ reason }]);
  const [, file, line] = /^(.*):(\d+):\d+$/.exec(handle.findings[0]!.site)!;
  expect(readFileSync(file!, 'utf8').split('\n')[Number(line) - 1]).toContain('// planted');
}

/** A mistake, the reason that it is reported for, and a game that makes it unless it is mended. */
export type Mistake<Game> = [
  title: string,
  reason: string,
  run: (game: Game, isMended: boolean) => unknown,
];

/** Tests that each mistake gives one finding, and that its mended twin gives none. */
export function testMistakes<Game extends { audit: Audit }>(
  start: () => Game | Promise<Game>,
  mistakes: Mistake<Game>[],
): void {
  describe.each(mistakes)('%s', (_, reason, run) => {
    test('is found, with its line', async () => {
      const game = await start();
      await run(game, false);
      expectOnly(game.audit, reason);
    });

    test('is not found once it is mended', async () => {
      const game = await start();
      await run(game, true);
      expect(game.audit.findings).toEqual([]);
    });
  });
}

export function repeat(times: number, action: (index: number) => void): void {
  for (let index = 0; index < times; index++) action(index);
}
