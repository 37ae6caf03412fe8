import type { Codec } from '../codec/codec.js';
import { decodeValue } from '../codec/decode-value.js';
import { isPlainObject, Traversal } from '../codec/traversal.js';
import { listMissing, quote, quoteVersion } from '../codec/error-messages.js';
import { FORMAT, FORMAT_VERSION } from './format.js';

/**
 * Returns the decoded `meta` of a header. Throws if the header does not match this format, the
 * game's version or the names of the checked classes.
 */
export function readHeader(header: unknown, codec: Codec, check: readonly string[]): unknown {
  if (!isPlainObject(header) || header.format !== FORMAT) {
    throw new Error(`It is not the header of a recording, which has "format":"${FORMAT}".`);
  }
  if (header.version !== FORMAT_VERSION) {
    throw new Error(
      `Its format is version ${quoteVersion(header.version)}, and this Knell reads version 1.`,
    );
  }
  const game = codec.version;
  if (header.game !== game) {
    throw new Error(
      `Its game version is ${quoteVersion(header.game)}, and the codec's is ${quoteVersion(game)}.`,
    );
  }
  const recorded = header.check;
  if (!Array.isArray(recorded) || recorded.some((name) => typeof name !== 'string')) {
    throw new Error(`Its "check" is ${quote(recorded)}, and not a list of names.`);
  }
  if (check.length > 0) {
    const unrecorded = listMissing(recorded, check);
    if (unrecorded) throw new Error(`It was recorded without checking ${unrecorded}.`);
    const unchecked = listMissing(check, recorded);
    if (unchecked) throw new Error(`Its checksums also cover ${unchecked}: add that to "check".`);
  }
  if (header.meta === undefined) return undefined;
  return decodeValue(new Traversal('decode', 'meta', { _values: codec._values }), header.meta);
}
