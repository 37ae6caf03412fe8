/** Reports an error as uncaught without throwing it, for where a throw would break Pixi. */
export function reportUncaught(error: unknown): void {
  (globalThis.reportError ?? console.error)(error);
}
