declare global {
  // This lets the declarations compile in a project that lacks the `esnext.disposable` library.
  interface SymbolConstructor {
    readonly dispose: unique symbol;
  }
}

/**
 * `Symbol.dispose`, or in a browser without that symbol, the fallback that a compiled `using` looks
 * for.
 */
export const disposeKey: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');
