import { EventEmitter } from 'tseep';
import { byHandler } from './peer.js';

export default byHandler(() => new EventEmitter());
