import type { RowInfo } from '../../core/internal/tools.js';
import { labelOf } from '../shared/names.js';

const MAX_LABELS = 500;

/**
 * Limits how many different labels the profiler keeps totals for. A game may build event names from
 * ids, such as `reply:17`, and each name would otherwise take memory and time in every frame.
 */
export class LabelLimit {
  readonly #labels = new Set<string | undefined>([undefined]);

  /**
   * Returns the row's label, or `(other)` if it is new and the limit has been reached. A factor has
   * none here, so that computed factors from one line form one group.
   */
  _labelOf(resource: Pick<RowInfo, '_kind' | '_name'>): string | undefined {
    const label = resource._kind === 'factor' ? undefined : labelOf(resource);
    if (this.#labels.size <= MAX_LABELS) this.#labels.add(label);
    return this.#labels.has(label) ? label : '(other)';
  }
}
