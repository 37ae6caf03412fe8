import { positionOf } from '../shared/stack-frames.js';
import { isInPage, type Sites } from './sites.js';
import type { Finding } from './types.js';

export type Description = Pick<Finding, 'reason' | 'message' | 'remedy'>;

/** The finding of one source line. */
export interface Entry {
  /** It is replaced when its count changes, so a finding that a user holds never changes. */
  _finding: Finding;
  /** The stack frame as the JavaScript engine wrote it, before any source map is applied. */
  readonly _frame: string;
}

/** Gathers the reports of each source line into one finding. */
export class FindingLog {
  readonly #sites: Sites;
  readonly #byLine = new Map<string, Entry>();
  readonly #unannounced: Entry[] = [];

  constructor(sites: Sites) {
    this.#sites = sites;
  }

  /**
   * @param frames - The frames that may be the user's, innermost first. The first that is counts.
   * @param holds - A last check of that frame.
   */
  _report(
    frames: readonly string[],
    description: Description,
    holds?: (frame: string) => Promise<boolean>,
  ): void {
    void this.#addFirst(frames, description, holds);
  }

  /** Outside a page, and with no `holds`, this awaits nothing, so a test sees the finding at once. */
  async #addFirst(
    frames: readonly string[],
    description: Description,
    holds?: (frame: string) => Promise<boolean>,
  ): Promise<void> {
    for (const frame of frames) {
      const site = isInPage(frame) ? await this.#sites._userSource(frame) : positionOf(frame);
      if (!site) continue;
      if (!holds || (await holds(frame))) this.#add(frame, site, description);
      return;
    }
  }

  /** Returns the entries that were created since the last call. */
  _takeNew(): Entry[] {
    return this.#unannounced.splice(0);
  }

  #add(frame: string, site: string, description: Description): void {
    const line = site.replace(/:\d+$/, '');
    const known = this.#byLine.get(line);
    if (known) {
      known._finding = { ...known._finding, count: known._finding.count + 1 };
      return;
    }
    const entry = { _finding: { ...description, site, count: 1 }, _frame: frame };
    this.#byLine.set(line, entry);
    this.#unannounced.push(entry);
  }
}

/**
 * Warns in the console. The frame goes in the stack of an error, because that is where a browser's
 * developer tools apply the source map to a link.
 */
export function print({ _finding: finding, _frame: frame }: Entry): void {
  const { message, remedy, site, count } = finding;
  const origin = new Error('It was started here.');
  // V8 writes `at name (url)` after the message. Firefox and Safari write only `name@url`.
  origin.stack = /^[^/]*@/.test(frame) ? frame : `${String(origin)}\n    at ${frame}`;
  // Chrome would turn `file:line` into a second link, which does not use the source map.
  const line = site.replace(/^https?:\/\/[^/]*\//, '').replace(/:(\d+):\d+$/, ', line $1');
  console.warn('%s', `Knell audit: ${message}\n${line} (${count} so far)\n${remedy}\n`, origin);
}
