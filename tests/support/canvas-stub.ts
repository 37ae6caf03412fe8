/** Even a headless Phaser game draws on a canvas and loads images as it boots. happy-dom does neither. */
export function stubCanvasAndImages(): void {
  const context: object = new Proxy({}, { get: () => () => ({ data: [0, 0, 0, 0] }) });
  Object.assign(HTMLCanvasElement.prototype, { getContext: () => context });
  Object.defineProperty(HTMLImageElement.prototype, 'src', {
    set(this: HTMLImageElement) {
      this.width = this.height = 32;
      queueMicrotask(() => this.onload?.(new Event('load')));
    },
  });
}
