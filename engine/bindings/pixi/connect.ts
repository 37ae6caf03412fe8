import type { Container, Ticker } from 'pixi.js';
import {
  assertArgument,
  hasMethods,
  type LoopHandle,
  TickEmitter,
  type TickerOptions,
} from '../../extend/index.js';
import type { EventBus } from '../../index.js';
import { followGsap, type GsapOption, splitGsapOption } from '../gsap/follow.js';
import { basePrototype, patch } from '../patch.js';
import { callAll, share } from '../share.js';
import { emitTicks, measureFrames } from './connect-ticker.js';
import { animations, isContainer, moves, pixi } from './engine.js';
import { ownerOf } from './points.js';
import { assertContainerVersion, assertTickerVersion } from './version.js';

declare module '../../extend/index.js' {
  interface EngineObjects {
    /** Any Pixi container, such as a sprite. */
    pixi: Container;
  }
}

/** The options of `connect`. */
export interface ConnectOptions extends TickerOptions, GsapOption {}

/** Every other method that adds or moves a child calls one of these. */
function patchContainers(prototype: Container): () => void {
  const undos = ['addChild', 'addChildAt', 'reparentChildAt'].map((name) =>
    patch(prototype, name, (add) => {
      return function (...args) {
        const child = args[0] as Container | undefined;
        const result = child?.parent ? moves.run(add, this, args) : add.apply(this, args);
        if (animations.slowedCount > 0) animations.onAdded(child!);
        return result;
      };
    }),
  );
  return callAll(undos);
}

/**
 * Connects a Pixi application to a bus. It emits `Tick` as `connectTicker` does, and makes bags
 * follow the display tree: a container's bag is a child of its parent's bag, and is paused while the
 * container is off stage. `bagFor` then needs no bus, and a container can be the host of a timer.
 *
 * @param app - The application, after its `init`, or any object with a `stage` and a `ticker`.
 * @param bus - The bus. Calls with the same ticker and bus share one loop, which keeps the `stepMs`
 * and `maxSteps` of the first call.
 * @param options - The options of `connectTicker`, and `gsap`.
 * @returns A handle. The connection ends when it is disposed, or when the stage is destroyed.
 * @throws `TypeError` if an argument or an option is wrong, or Pixi is older than version 8.
 * @example
 * connect(app, bus, { gsap });
 * bagFor(sprite).on(Tick, function ({ deltaMs }) {
 *   this.rotation += deltaMs / 1000;
 * });
 */
export function connect(
  app: { readonly stage: Container; readonly ticker: Ticker },
  bus: EventBus,
  options: ConnectOptions = {},
): LoopHandle {
  assertContainerVersion(app?.stage);
  assertArgument(isContainer(app?.stage), 'a Pixi Application that has not been destroyed', app);
  const { stage, ticker } = app;
  const expected = 'an Application with a ticker (call connect after await app.init())';
  assertArgument(hasMethods(ticker, 'addOnce'), expected, app);
  assertTickerVersion(ticker);
  assertArgument(arguments.length <= 3, 'no argument after the options', arguments[3]);
  const [gsap, loopOptions] = splitGsapOption(options);
  const emitter = new TickEmitter(bus, loopOptions);
  const { profiler } = loopOptions;

  const stops: (() => void)[] = [];
  const handle = pixi.connectWith(stage, bus, () => emitter.createHandle(() => {}), callAll(stops));
  const prototype = basePrototype(stage, 'addChild');
  stops.push(
    share(prototype, undefined, () => patchContainers(prototype)),
    share(ticker, bus, () => emitTicks(ticker, emitter)),
  );
  if (profiler) stops.push(share(ticker, profiler, () => measureFrames(ticker, profiler)));
  if (gsap) stops.push(followGsap(gsap, pixi, (target) => ownerOf(target, stage)));
  return handle;
}
