import { waapi } from 'animejs';
import { EventBus, Tick } from 'knell';
import { own, race, script, sleep, waitFor } from 'knell/time';
import { animate as animateWithMotion, frame } from 'motion';

/** Animations are moved by setting their time. These are so long that real time does not matter. */
const DURATION_MS = 1e9;

function stage() {
  const errors: unknown[] = [];
  const bus = new EventBus({ onError: (error) => void errors.push(error) });
  const element = document.body.appendChild(document.createElement('button'));
  return {
    errors,
    bus,
    element,
    bag: bus.bag(element),
    log: [] as unknown[],
    tick: (ms = 0) => bus.emit(new Tick(ms)),
    animate: () => element.animate({ opacity: [0, 1] }, DURATION_MS),
    opacity: () => Number(getComputedStyle(element).opacity).toFixed(2),
  };
}

const nextEvent = (target: EventTarget, name: string) =>
  new Promise((resolve) => target.addEventListener(name, resolve, { once: true }));

const scenarios = {
  listeners() {
    const { bag, element, log, errors } = stage();
    bag.listen(element, 'click', function (event) {
      log.push(`target ${this === event.target}`);
      throw 'oops';
    });
    bag.listen(document.body, 'click', () => void log.push('bubble'));
    bag.listen(document.body, 'click', () => void log.push('capture'), { capture: true });
    bag.listen(element, 'click', () => void log.push('once'), { once: true });
    const steps = [() => bag.disable(), () => bag.enable(), () => {}, () => bag.dispose()];
    const rounds = steps.map((step) => (step(), element.click(), log.splice(0).join()));
    return { rounds, errors };
  },

  passive() {
    const { bag, element } = stage();
    return [true, false].map((passive) => {
      const event = new Event('go', { cancelable: true });
      bag.renew('listener').listen(element, 'go', () => event.preventDefault(), { passive });
      element.dispatchEvent(event);
      return event.defaultPrevented;
    });
  },

  /** Adds listeners to the window, and returns a function that ends them. */
  listenToWindow() {
    const { bag } = stage();
    for (const capture of [true, false]) bag.listen(window, 'keydown', () => {}, { capture });
    script(bag, () => waitFor(window, 'keydown'));
    return () => bag.dispose();
  },

  waitForKey: () =>
    new Promise((resolve) => {
      script(stage().bag, function* () {
        resolve((yield* waitFor(window, 'keydown')).key);
      });
      document.title = 'waiting';
    }),

  ownAnimation() {
    const { bag, animate, opacity } = stage();
    const [animation, pausedByUser] = [own(bag, animate()), own(bag, animate())];
    pausedByUser.pause();
    animation.playbackRate = 2;
    animation.currentTime = pausedByUser.currentTime = DURATION_MS / 4;
    const states = [
      () => (bag.timeScale = 0.25),
      () => bag.disable(),
      () => bag.enable(),
      () => (bag.timeScale = 0),
      () => (bag.timeScale = 2),
      () => bag.dispose(),
    ].map((step) => {
      step();
      return `${animation.playState} ${animation.playbackRate} ${pausedByUser.playState}`;
    });
    return { states, opacity: opacity(), left: document.getAnimations().length };
  },

  pauseAtOnce() {
    const { bag, animate } = stage();
    const animation = own(bag, animate());
    bag.disable();
    return [animation.playState, animation.pending];
  },

  reverseAndScale() {
    const { bag, animate } = stage();
    const animation = own(bag, animate());
    animation.currentTime = DURATION_MS / 2;
    bag.timeScale = 0.5;
    animation.reverse();
    bag.timeScale = 2;
    const progress = (animation.currentTime / DURATION_MS).toFixed(2);
    return { playbackRate: animation.playbackRate, progress };
  },

  /** Both libraries play this through an `Animation` of their own. */
  async ownElementAnimation(library: 'anime.js' | 'Motion') {
    const { bag, element, opacity } = stage();
    const keyframes = { opacity: [0.25, 1] };
    void own(
      bag,
      library === 'Motion'
        ? animateWithMotion(element, keyframes, { duration: DURATION_MS / 1000 })
        : waapi.animate(element, { ...keyframes, duration: DURATION_MS }),
    );
    await new Promise((resolve) => frame.postRender(resolve));
    const states = [
      () => (bag.timeScale = 0.5),
      () => bag.disable(),
      () => bag.enable(),
      () => bag.dispose(),
    ].map((step) => {
      step();
      return element.getAnimations().map((each) => `${each.playState} ${each.playbackRate}`)[0];
    });
    return { states, opacity: opacity() };
  },

  removedElement() {
    const { bag, element, animate } = stage();
    const animation = own(bag, animate());
    element.remove();
    bag.dispose();
    return animation.playState;
  },

  async waitForAnimation() {
    const { bag, bus, animate, tick, log } = stage();
    const [finished, canceled] = [animate(), animate()];
    script(bag, function* () {
      log.push(yield* waitFor(finished));
      log.push(yield* waitFor(canceled));
    });
    finished.finish();
    await nextEvent(finished, 'finish');
    canceled.cancel();
    log.push('tick');
    tick();
    return [...log, bus.hasListeners(Tick)];
  },

  async replayBeforeTheEvent() {
    const { bag, animate, tick, log } = stage();
    const animation = animate();
    script(bag, function* () {
      log.push(yield* waitFor(animation));
      animation.reverse();
      log.push(yield* waitFor(animation));
    });
    animation.finish();
    tick();
    await nextEvent(animation, 'finish');
    return [...log, animation.playState];
  },

  skipAnimation() {
    const { bag, element, animate, tick, opacity } = stage();
    script(bag, function* () {
      yield* race([waitFor(animate()), sleep(10)]);
      element.style.opacity = '0.75';
    });
    tick(10);
    return opacity();
  },
};

export type Scenarios = typeof scenarios;
Object.assign(globalThis, { scenarios });
