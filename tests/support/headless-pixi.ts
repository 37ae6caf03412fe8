// Pixi reads `navigator` as it loads, and Node 20 has none. Import this before it.
if (!('navigator' in globalThis)) Object.assign(globalThis, { navigator: { userAgent: '' } });
