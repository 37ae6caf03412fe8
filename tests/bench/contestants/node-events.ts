import { EventEmitter } from 'node:events';
import { byHandler } from './peer.js';

EventEmitter.defaultMaxListeners = 0;

export default byHandler(() => new EventEmitter());
