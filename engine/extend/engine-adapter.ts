/** How a game engine treats its objects. `defineEngine` takes one of these. */
export interface EngineAdapter<Of extends object> {
  /**
   * Recognizes the engine's objects, so that `after` and the other functions accept them as hosts.
   *
   * @param value - Any object.
   * @returns Whether it is an object of this engine.
   */
  isObject(value: object): boolean;
  /**
   * Called once for each object, when it or a descendant gets its first bag. This method must
   * arrange for the `Engine` to be told when the object moves, changes or is destroyed.
   *
   * @param object - The object.
   */
  watch(object: Of): void;
  /**
   * A destroyed object gets a disposed bag.
   *
   * @param object - The object.
   * @returns Whether the engine has destroyed it.
   */
  isDestroyed(object: Of): boolean;
  /**
   * On a connected bus, an object's bag is a child of its parent's bag. Call `update` when the
   * parent changes.
   *
   * @param object - The object.
   * @returns Its parent, if it has one.
   */
  parentOf(object: Of): Of | null | undefined;
  /**
   * A connection uses this once, to find the bags that were created before it. Without this method,
   * such a bag that is still empty follows the tree only from its next `bagFor` or move.
   *
   * @param object - The object.
   * @returns Its children.
   */
  childrenOf?(object: Of): Iterable<Of>;
  /**
   * An object leaves when this becomes false. It then gets no `Tick`, but still gets other events.
   * Call `update` when it changes.
   *
   * @param object - The object.
   * @returns Whether the object itself is active, whatever its ancestors are.
   */
  isActive?(object: Of): boolean;
  /**
   * Called when the result of `rateOf` has changed for an object that has a bag. Use it to pause and
   * slow the animations of that object and of its descendants.
   *
   * @param object - The object.
   */
  onRateChange?(object: Of): void;
  /**
   * Without this method, no object is reusable.
   *
   * @param object - The object.
   * @returns Whether it can get a new bag after `endDestroy`, as a restarted scene does.
   */
  isReusable?(object: Of): boolean;
  /**
   * The object's bag is paused while this is true. Call `update` when it changes.
   *
   * @param object - The object.
   * @returns Whether the engine has paused it, as Phaser pauses a scene.
   */
  isPaused?(object: Of): boolean;
  /**
   * On a bus that is not connected, an object's bag is a child of its scene's bag.
   *
   * @param object - The object.
   * @returns The scene that it was created in, if the engine has such a thing.
   */
  sceneOf?(object: Of): Of | undefined;
  /**
   * Set this to `false` if the objects have so many fields that one more makes them slow, as V8
   * turns some Phaser sprites into dictionaries. Knell then keeps its data in a `WeakMap`.
   */
  readonly canAddFields?: boolean | undefined;
}
