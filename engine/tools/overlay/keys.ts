/** Keyboard navigation. The keys that the overlay uses do not reach the game, and all others do. */

/** How many items each key moves by. */
const NAVIGATION_KEYS: Record<string, number | undefined> = {
  ArrowUp: -1,
  ArrowLeft: -1,
  ArrowDown: 1,
  ArrowRight: 1,
  PageUp: -10,
  PageDown: 10,
  Home: -Infinity,
  End: Infinity,
};

/**
 * Returns the index that a key moves to in a list of `count` items, and stops the event. Returns
 * `undefined` if the key is not a navigation key.
 */
export function indexAfterKey(
  event: KeyboardEvent,
  from: number,
  count: number,
): number | undefined {
  const step = NAVIGATION_KEYS[event.key];
  if (step === undefined || count === 0 || event.altKey || event.metaKey) return undefined;
  event.preventDefault();
  event.stopPropagation();
  return Math.max(0, Math.min(count - 1, from + step));
}

/**
 * Hides navigation keys from the game, for a native control such as a slider. Otherwise the game's
 * listener could call `preventDefault` and stop the control from moving.
 */
export function stopNavigationKeys(event: KeyboardEvent): void {
  if (NAVIGATION_KEYS[event.key] !== undefined) event.stopPropagation();
}

/** Makes the navigation keys move the focus among an element's buttons. Returns the element. */
export function addArrowKeyNavigation(
  group: HTMLElement,
  onFocus?: (button: HTMLElement) => void,
): HTMLElement {
  group.onkeydown = (event) => {
    const buttons = [...group.querySelectorAll('button')];
    const to = indexAfterKey(
      event,
      buttons.indexOf(event.target as HTMLButtonElement),
      buttons.length,
    );
    if (to === undefined) return;
    buttons[to]!.focus();
    onFocus?.(buttons[to]!);
  };
  return group;
}
