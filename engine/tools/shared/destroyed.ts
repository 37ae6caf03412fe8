interface DestroyedFlags {
  readonly destroyed?: unknown;
  readonly isDestroyed?: unknown;
  readonly ignoreDestroy?: unknown;
  readonly scene?: unknown;
}

/** Whether an object says that it is destroyed, in Knell's and Pixi's way or in Phaser's. */
export function isDestroyed(value: unknown): boolean {
  if (value == null) return false;
  const flags = value as DestroyedFlags;
  try {
    if (flags.destroyed === true || flags.isDestroyed === true) return true;
    // Phaser 3 has no flag. It takes the game object's scene away.
    return typeof flags.ignoreDestroy === 'boolean' && flags.scene === undefined;
  } catch {
    // These may be a user's getters, and a tool must not bring the game down.
    return false;
  }
}
