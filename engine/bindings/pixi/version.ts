/**
 * The binding imports only Pixi's types, so it cannot read Pixi's `VERSION` constant. Instead,
 * these checks look for members that exist only before Pixi 8. They therefore accept any later
 * version, and also a test double.
 */
import type { Container, Ticker } from 'pixi.js';
import { oldEngineError } from '../old-engine-error.js';

/** Throws a `TypeError` if the container is from Pixi 7 or earlier. */
export function assertContainerVersion(container: Container): void {
  const old = container as { displayObjectUpdateTransform?: unknown } | undefined;
  if (old?.displayObjectUpdateTransform) throw oldEngineError('pixi', 'Pixi.js 8');
}

/** Throws a `TypeError` if the ticker is from Pixi 7 or earlier. */
export function assertTickerVersion(ticker: Ticker): void {
  // The tickers of Pixi 7 and 8 differ only in their listeners, whose field `fn` was renamed in
  // Pixi 8. `_head` is the start of the ticker's list of listeners. The code reads it with a string
  // key, because Knell's build shortens every property name that begins with `_`.
  const firstListener = Reflect.get(ticker, '_head') as object | null | undefined;
  if (firstListener && 'fn' in firstListener) throw oldEngineError('pixi', 'Pixi.js 8');
}
