export type Content = Node | string;

/** Creates an element. Strings become text nodes, so a name from a game is never parsed as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Content[]
): HTMLElementTagNameMap[Tag] {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

export const dimText = (...children: Content[]): HTMLElement =>
  element('p', { className: 'dim' }, ...children);

/** Returns a heading followed by the items, or nothing if there are no items. */
export const section = (title: string, items: readonly Content[]): Content[] =>
  items.length > 0 ? [element('div', {}, element('h3', {}, title), ...items)] : [];

/**
 * Updates an element's existing children in place so that they match `children`. Replacing them on
 * every refresh would lose the focus, any selected text, and any click during which a refresh
 * happens.
 */
export function patchChildren(parent: Element, children: readonly Content[]): void {
  const old = [...parent.childNodes];
  children.forEach((child, index) => {
    const fresh = typeof child === 'string' ? document.createTextNode(child) : child;
    const node = old[index];
    if (!node) parent.append(fresh);
    else if (node.nodeName !== fresh.nodeName) node.replaceWith(fresh);
    else if (node.nodeType !== Node.TEXT_NODE)
      patchElement(fresh as HTMLElement, node as HTMLElement);
    else if (node.nodeValue !== fresh.nodeValue) node.nodeValue = fresh.nodeValue;
  });
  for (const node of old.slice(children.length)) node.remove();
}

/** Copies the attributes, the click handler and the children from one element to another. */
function patchElement(from: HTMLElement, to: HTMLElement): void {
  for (const name of to.getAttributeNames()) if (!from.hasAttribute(name)) to.removeAttribute(name);
  for (const { name, value } of from.attributes) {
    if (to.getAttribute(name) !== value) to.setAttribute(name, value);
  }
  to.onclick = from.onclick;
  patchChildren(to, [...from.childNodes]);
}
