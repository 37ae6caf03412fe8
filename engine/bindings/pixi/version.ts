/**
 * The binding imports only Pixi's types, so it cannot read `VERSION`. It looks for members that
 * Pixi 8 removed instead, so that a later version or a test double is never refused.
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
  // The tickers differ only in their listeners, whose field `fn` was renamed in Pixi 8. The key is
  // a string because the build shortens every property name that begins with `_`.
  const firstListener = Reflect.get(ticker, '_head') as object | null | undefined;
  if (firstListener && 'fn' in firstListener) throw oldEngineError('pixi', 'Pixi.js 8');
}
