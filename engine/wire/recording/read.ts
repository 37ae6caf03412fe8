import type { Catalog } from '../codec/catalog.js';
import { messageOf, quote } from '../codec/words.js';
import { Entries } from './entries.js';
import { readHeader } from './header.js';
import { isUnfinished, linesOf, parseLine, textOf } from './lines.js';

export interface Contents {
  readonly _meta: unknown;
  readonly _entries: Entries;
  readonly _incomplete: string | undefined;
}

export const faultAt = (line: number, why: string, cause?: unknown): Error =>
  new Error(`Knell cannot play line ${line} of this recording. ${why}`, { cause });

/** Reads a whole file, and refuses it at its first fault. */
export function read(file: unknown, catalog: Catalog, game: unknown, check: string[]): Contents {
  const lines = linesOf(textOf(file));
  const entries = new Entries(catalog);
  let meta: unknown;
  let lastWhole = 0;
  for (const [line, number] of lines) {
    try {
      const value = parseLine(line);
      if (lastWhole === 0) meta = readHeader(value, game, check);
      else entries._read(value, line, number);
      lastWhole = number;
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw faultAt(number, messageOf(error), error);
      const mayBeCut = lastWhole > 0 && !entries._end && isUnfinished(line);
      if (mayBeCut && lines.next().done) break;
      throw faultAt(number, `It is not one whole JSON value: ${quote(line)}.`, error);
    }
  }
  if (lastWhole === 0) throw faultAt(1, 'The file is empty.');

  const stopped = entries._end?._stopped;
  const incomplete = entries._end
    ? stopped && `The recording stopped early, after ${entries._ticks} ticks. ${stopped}`
    : `The file is cut short. It plays up to line ${lastWhole}: ${entries._ticks} ticks.`;
  return { _meta: meta, _entries: entries, _incomplete: incomplete };
}
