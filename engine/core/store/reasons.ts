/**
 * The reasons for which a bag can be paused, one bit for each. This file has no imports, because
 * the build inlines a constant only from such a file.
 */

/** The user has called `disable`. */
export const DISABLED = 1;
/** The bag has at least one pause from `pause` in `knell/time`. */
export const PAUSED = 2;
/** The game engine has paused the bag's owner, as Phaser pauses a scene. */
export const ENGINE_PAUSED = 4;
/** The bag is disposed, or its owner is being destroyed. Even an independent child inherits this. */
export const ENDING = 8;
/** The bag's owner has been removed from the stage. */
export const OFF_STAGE = 16;
/** The engine has deactivated the bag's owner. This stops its time, but not its other events. */
export const INACTIVE = 32;

/**
 * The two ways in which an object can leave. Leaving ends the finite rows that the object has, such
 * as its waits, and does not pause those that begin afterwards.
 */
export const LEFT = OFF_STAGE | INACTIVE;
