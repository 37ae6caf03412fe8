/** The element of `index.html` with this id. */
export const byId = <Kind extends HTMLElement = HTMLElement>(id: string): Kind =>
  document.getElementById(id) as Kind;

/** Sets an element's text. Text that has not changed is left alone, which spares a layout. */
export function show(id: string, value: string | number): void {
  const text = typeof value === 'number' ? Math.round(value).toLocaleString('en-US') : value;
  const element = byId(id);
  if (element.textContent !== text) element.textContent = text;
}
