import { result } from './scenario.js';

postMessage(result);
