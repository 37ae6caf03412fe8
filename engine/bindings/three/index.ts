export { bagFor } from './bag-for.js';
