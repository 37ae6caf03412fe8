declare global {
  // Lets the declarations compile in projects without the `esnext.disposable` lib.
  interface SymbolConstructor {
    readonly dispose: unique symbol;
  }
}

/** `Symbol.dispose`, or in a browser without it, the symbol that compiled `using` falls back on. */
export const disposeKey: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');
