/** The overlay's keys. Those that it uses do not reach the game, and the rest do. */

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

/** Where a key moves to among `count` items, or `undefined` if it is no key for moving. */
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

/** For a control that the browser moves by these keys, which a game's listener could prevent. */
export function stopNavigationKeys(event: KeyboardEvent): void {
  if (NAVIGATION_KEYS[event.key] !== undefined) event.stopPropagation();
}

/** Has the arrow keys move the focus among an element's buttons. */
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
