import { gsap } from 'gsap';
import { afterAll, afterEach } from 'vitest';

gsap.ticker.remove(gsap.updateRoot);
gsap.defaults({ ease: 'none' });
afterEach(() => void gsap.globalTimeline.clear());
afterAll(() => gsap.ticker.sleep());

/** Moves GSAP's time forward. It does not move otherwise in a file that imports this. */
export const advanceGsap = (ms: number): void =>
  gsap.updateRoot(gsap.globalTimeline.time() + ms / 1000);

export const gsapTweenCount = (): number => gsap.globalTimeline.getChildren(false).length;
