import mitt from 'mitt';
import { byHandler } from './peer.js';

export default byHandler(() => mitt<Record<string, { amount: number }>>());
