/**
 * Makes the error that a binding throws when the user's engine is too old.
 *
 * @param entryPoint The binding's folder, such as `pixi`.
 * @param minimum The oldest supported release, such as `Pixi.js 8`.
 */
export const oldEngineError = (entryPoint: string, minimum: string): TypeError =>
  new TypeError(
    `knell/${entryPoint} needs ${minimum} or later, but this project uses an older version. ` +
      'Upgrade it, or use Knell without this entry point.',
  );
