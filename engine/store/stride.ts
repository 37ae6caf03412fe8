/**
 * An active subscription takes three slots of its lane: its record, its handler and its owner.
 * This stands alone because the build inlines a constant only from a file that has no imports.
 */
export const STRIDE = 3;
