import type { BusView } from '../../core/internal/tools.js';
import type { SubscriptionBag } from '../../index.js';
import { capturedSiteAt } from '../shared/call-site-probe.js';
import { nameOfBag } from '../shared/names.js';
import { effectText } from './explanations.js';
import type { TimeEffect } from './types.js';

/** Describes the pauses and factors that apply to any of these bags. */
export function timeEffectsOn(view: BusView, bags: readonly SubscriptionBag[]): TimeEffect[] {
  return view._effectsOn(bags).map(({ _row: row, _factor: factor, _holder: holder }) => {
    const effect = {
      bag: nameOfBag(view._bagAt(row)),
      factor,
      heldBy: holder && nameOfBag(holder),
      remainingMs: view._remainingMsAt(row),
      site: capturedSiteAt(view, row),
    };
    return { ...effect, text: effectText(effect) };
  });
}
