export { mountOverlay, type OverlayOptions } from './mount-overlay.js';
