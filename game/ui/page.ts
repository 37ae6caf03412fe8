/** The element of `index.html` with this id. */
export const byId = <Found extends HTMLElement = HTMLElement>(id: string): Found =>
  document.getElementById(id) as Found;

/** Sets an element's text. Text that has not changed is left alone, which spares a layout. */
export function show(id: string, value: string | number): void {
  const text = typeof value === 'number' ? Math.round(value).toLocaleString('en-US') : value;
  const element = byId(id);
  if (element.textContent !== text) element.textContent = text;
}
