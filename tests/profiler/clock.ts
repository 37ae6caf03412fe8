import { afterEach, beforeEach, vi } from 'vitest';

/** Gives a test file a clock that moves only when it is told to, and reads in steps of `grainMs`. */
export function useClock() {
  let nowMs = 0;
  const clock = { grainMs: 0, spend: (ms: number) => void (nowMs += ms) };
  const now = () => (clock.grainMs ? Math.floor(nowMs / clock.grainMs) * clock.grainMs : nowMs);
  beforeEach(() => {
    [nowMs, clock.grainMs] = [1000, 0];
    // Not a spy, which would remember each of a million calls.
    vi.stubGlobal('performance', Object.assign(Object.create(performance), { now }));
  });
  afterEach(() => void vi.unstubAllGlobals());
  return clock;
}
