export { advance, advanceAsync, type AdvanceOptions } from './advance.js';
export { assertNoLeaks } from './assert-no-leaks.js';
export { spy, type Spy } from './spy.js';
