export { Codec } from './codec.js';
export type { CodecEntry, CodecOptions, CodecValue, EncodedEvent } from './types.js';
