/** The properties by which Knell, Pixi and Phaser mark an object as destroyed. */
interface DestroyedFlags {
  readonly destroyed?: unknown;
  readonly isDestroyed?: unknown;
  readonly ignoreDestroy?: unknown;
  readonly scene?: unknown;
}

/** Returns whether a value is a destroyed Knell, Pixi or Phaser object. */
export function isDestroyed(value: unknown): boolean {
  if (value == null) return false;
  const flags = value as DestroyedFlags;
  try {
    if (flags.destroyed === true || flags.isDestroyed === true) return true;
    // Phaser 3 has no flag for this. It sets a destroyed game object's `scene` to `undefined`.
    return typeof flags.ignoreDestroy === 'boolean' && flags.scene === undefined;
  } catch {
    // A user's getter has thrown. A tool must not crash the game.
    return false;
  }
}
