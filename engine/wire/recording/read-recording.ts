import type { Codec } from '../codec/codec.js';
import type { EventRegistry } from '../codec/event-registry.js';
import { messageOf, quote } from '../codec/error-messages.js';
import { EntryParser } from './entry-parser.js';
import { readHeader } from './header.js';
import { isUnfinished, linesOf, parseLine, decodeFile } from './lines.js';

export interface ParsedRecording {
  readonly _meta: unknown;
  readonly _parser: EntryParser;
  readonly _incomplete: string | undefined;
}

export const errorAtLine = (line: number, reason: string, cause?: unknown): Error =>
  new Error(`Knell cannot play line ${line} of this recording. ${reason}`, { cause });

/**
 * Parses a whole file, and throws at its first error. An unfinished last line is not an error: the
 * file was truncated, and the lines before it can still be played.
 */
export function readRecording(
  file: unknown,
  registry: EventRegistry,
  codec: Codec,
  check: string[],
): ParsedRecording {
  const lines = linesOf(decodeFile(file));
  const parser = new EntryParser(registry);
  let meta: unknown;
  let lastCompleteLine = 0;
  for (const [line, number] of lines) {
    try {
      const value = parseLine(line);
      if (lastCompleteLine === 0) meta = readHeader(value, codec, check);
      else parser._parseEntry(value, line, number);
      lastCompleteLine = number;
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw errorAtLine(number, messageOf(error), error);
      const mayBeTruncated = lastCompleteLine > 0 && !parser._end && isUnfinished(line);
      if (mayBeTruncated && lines.next().done) break;
      throw errorAtLine(number, `It is not one whole JSON value: ${quote(line)}.`, error);
    }
  }
  if (lastCompleteLine === 0) throw errorAtLine(1, 'The file is empty.');

  const stopped = parser._end?._stopReason;
  const incomplete = parser._end
    ? stopped && `The recording stopped early, after ${parser._ticks} ticks. ${stopped}`
    : `The file is cut short. It plays up to line ${lastCompleteLine}: ${parser._ticks} ticks.`;
  return { _meta: meta, _parser: parser, _incomplete: incomplete };
}
