export { Codec } from './codec.js';
export type { CodecEntry, CodecOptions, EncodedEvent } from './types.js';
