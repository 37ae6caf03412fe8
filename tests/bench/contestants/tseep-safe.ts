import { EventEmitter } from 'tseep/lib/ee-safe.js';
import { byHandler } from './peer.js';

export default byHandler(() => new EventEmitter());
