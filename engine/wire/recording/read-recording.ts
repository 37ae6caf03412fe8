import type { Codec } from '../codec/codec.js';
import type { EventRegistry } from '../codec/event-registry.js';
import { messageOf, quote } from '../codec/error-messages.js';
import { EntryParser } from './entry-parser.js';
import { readHeader } from './header.js';
import { decodeFile } from './file-text.js';
import { entriesOf, isUnfinished, parseJson } from './json-text.js';

export interface ParsedRecording {
  readonly _meta: unknown;
  readonly _parser: EntryParser;
  readonly _incomplete: string | undefined;
}

export const errorAtLine = (line: number, reason: string, cause?: unknown): Error =>
  new Error(`Knell cannot play line ${line} of this recording. ${reason}`, { cause });

/**
 * Parses a whole file, and throws at its first error. An unfinished last entry is not an error: the
 * file was truncated, and the entries before it can still be played.
 */
export function readRecording(
  file: unknown,
  registry: EventRegistry,
  codec: Codec,
  check: string[],
): ParsedRecording {
  const entries = entriesOf(decodeFile(file));
  const parser = new EntryParser(registry);
  let meta: unknown;
  let lastCompleteLine = 0;
  for (const { _text: text, _firstLine: line, _lastLine: lastLine } of entries) {
    try {
      const value = parseJson(text);
      if (lastCompleteLine === 0) meta = readHeader(value, codec, check);
      else parser._parseEntry(value, text, line);
      lastCompleteLine = lastLine;
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw errorAtLine(line, messageOf(error), error);
      const mayBeTruncated = lastCompleteLine > 0 && !parser._end && isUnfinished(text);
      if (mayBeTruncated && entries.next().done) break;
      const hint = text.length === 1 ? ' If a value covers several lines, indent them.' : '';
      throw errorAtLine(line, `It is not one whole JSON value: ${quote(text)}.${hint}`, error);
    }
  }
  if (lastCompleteLine === 0) throw errorAtLine(1, 'The file is empty.');

  const stopped = parser._end?._stopReason;
  const incomplete = parser._end
    ? stopped && `The recording stopped early, after ${parser._ticks} ticks. ${stopped}`
    : `The file is cut short. It plays up to line ${lastCompleteLine}: ${parser._ticks} ticks.`;
  return { _meta: meta, _parser: parser, _incomplete: incomplete };
}
