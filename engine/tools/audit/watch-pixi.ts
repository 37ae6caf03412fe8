import { Activity } from './activity.js';
import { KINDS } from './kinds.js';
import type { Monitor } from './monitor.js';
import type { Engine } from './objects.js';
import { baseWith } from './patches.js';
import { watchEmitters } from './watch-emitters.js';

/** The members of a Pixi container that are used here. */
interface Container {
  readonly parent: Container | null;
  readonly children: readonly Container[];
  readonly destroyed: boolean;
}

/** The ticker's own record of one callback. */
interface TickerListener {
  emit(ticker: object): unknown;
}

const PIXI: Engine = {
  _isObject: (value) => 'relativeRenderGroupDepth' in value,
  _parentOf: (container: Container) => container.parent,
  _childrenOf: (container: Container) => container.children,
  // A container counts the changes to its position, scale and other points in a field of its own.
  _partsOf: () => [],
  _fields: [],
  _isGone: () => true,
};

function watchContainers(monitor: Monitor, prototype: object): void {
  monitor._patches._wrap(prototype, 'emit', (emit, container: Container, args) => {
    const name = args[0];
    if (name === 'added') monitor._onEntered(container, PIXI);
    else if (name === 'removed' && !container.destroyed) monitor._onLeft(container, PIXI);
    const result: unknown = emit.apply(container, args);
    if (name === 'destroyed') monitor._onDestroyed(container, PIXI);
    return result;
  });
}

/** Wraps the `emit` of the ticker's record, so the ticker still holds the user's own function. */
function watchListener(
  monitor: Monitor,
  ticker: object,
  listener: TickerListener,
  frame: string,
): void {
  const callback = Reflect.get(listener, '_fn') as Function;
  const context: unknown = Reflect.get(listener, '_context');
  const activity = new Activity(
    KINDS._pixiTicker,
    frame,
    () => !Reflect.get(listener, '_destroyed'),
  );
  const { emit } = listener;
  listener.emit = (...args) => monitor._call(activity, context, emit, listener, args);
  activity._unwrap = () => Reflect.deleteProperty(listener, 'emit');
  monitor._addCallback(activity, { _source: ticker, _callback: callback, _context: context });
}

function watchTickers(monitor: Monitor, prototype: object): void {
  const { _patches: patches, _sites: sites } = monitor;
  /** The stack frame of the call of `add` that is in progress, if it is the user's. */
  let frame: string | undefined;
  patches._wrapTraced(prototype, 'add', (add, ticker, args, trace) => {
    frame = sites._userFrame(trace);
    return add.apply(ticker, args);
  });
  patches._wrap(prototype, '_addListener', (add, ticker: object, args: [TickerListener]) => {
    if (frame) watchListener(monitor, ticker, args[0], frame);
    frame = undefined;
    return add.apply(ticker, args);
  });
  patches._wrap(prototype, 'update', (update, ticker, args) => {
    monitor._objects._endTurn();
    return update.apply(ticker, args);
  });
}

export function watchPixi(
  monitor: Monitor,
  { stage, ticker }: { stage: object; ticker: object },
): void {
  const containers = baseWith(stage, 'removeFromParent');
  const tickers = baseWith(ticker, 'addOnce');
  monitor._addStage(stage, PIXI);
  watchEmitters(monitor, stage);
  if (monitor._patches._claim(containers, 'tree')) watchContainers(monitor, containers);
  if (monitor._patches._claim(tickers, 'ticker')) watchTickers(monitor, tickers);
}
