declare global {
  // This lets the declarations compile in a project that lacks the `esnext.disposable` library.
  interface SymbolConstructor {
    readonly dispose: unique symbol;
  }
}

/**
 * `Symbol.dispose`. In a browser that lacks it, this is the symbol that a compiled `using` looks
 * for instead.
 */
export const disposeKey: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');
