/** Returns the element of `index.html` that has this id. */
export const byId = <Found extends HTMLElement = HTMLElement>(id: string): Found =>
  document.getElementById(id) as Found;

/**
 * Sets an element's text. A number is rounded and formatted. If the text is unchanged, the element
 * is not touched, which avoids a new layout.
 */
export function setText(id: string, value: string | number): void {
  const text = typeof value === 'number' ? Math.round(value).toLocaleString('en-US') : value;
  const element = byId(id);
  if (element.textContent !== text) element.textContent = text;
}

export function createElement<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * Moves the focus to the canvas. A button that kept the focus would be clicked by the next Space.
 */
export const focusBattle = (): void => byId('battle').focus({ preventScroll: true });

/** Shows a message until the user closes it. An empty string hides the current message. */
export function showNote(text: string): void {
  setText('notes', text);
  byId('note').hidden = !text;
  byId('close-note').onclick = () => showNote('');
}

/** Calls `action` when a button is clicked, and then moves the focus back to the battle. */
export function onButtonClick(id: string, action: () => void): void {
  byId(id).onclick = () => {
    action();
    focusBattle();
  };
}

/**
 * Shows or hides the side panel. This only has an effect on a small landscape screen, where the
 * battle fills the screen until the panel is shown.
 */
export function showSidePanel(shown: boolean): void {
  byId('toggle-panel').ariaExpanded = String(document.body.classList.toggle('panel-open', shown));
}
