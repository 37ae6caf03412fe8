/** The element of `index.html` with this id. */
export const byId = <Found extends HTMLElement = HTMLElement>(id: string): Found =>
  document.getElementById(id) as Found;

/** Sets an element's text. Text that has not changed is left alone, which spares a layout. */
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

/** Gives the keys back to the game. A button that kept the focus would take the next Space. */
export const focusBattle = (): void => byId('battle').focus({ preventScroll: true });

/** Shows a note until the user closes it. An empty one hides it. */
export function showNote(text: string): void {
  setText('notes', text);
  byId('note').hidden = !text;
  byId('close-note').onclick = () => showNote('');
}

export function onButtonClick(id: string, action: () => void): void {
  byId(id).onclick = () => {
    action();
    focusBattle();
  };
}

/** On a phone on its side, the stage has the whole screen until the panel is shown. */
export function showSidePanel(shown: boolean): void {
  byId('toggle-panel').ariaExpanded = String(document.body.classList.toggle('panel-open', shown));
}
