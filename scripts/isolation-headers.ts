/**
 * These headers turn on cross-origin isolation. Without it, browsers round `performance.now()` too
 * coarsely to time a handler.
 */
export const ISOLATION_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};
