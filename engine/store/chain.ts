/** A doubly linked list whose members carry the links, so that joining it allocates nothing. */
export interface Chain<T> {
  _first: T | undefined;
  _last: T | undefined;
}

interface Link<T> {
  _previous: T | undefined;
  _next: T | undefined;
}

export function append<T extends Link<T>>(chain: Chain<T>, link: T): void {
  const last = (link._previous = chain._last);
  if (last) last._next = link;
  else chain._first = link;
  chain._last = link;
}

export function unlink<T extends Link<T>>(chain: Chain<T>, link: T): void {
  const { _previous: previous, _next: next } = link;
  if (previous) previous._next = next;
  else chain._first = next;
  if (next) next._previous = previous;
  else chain._last = previous;
  link._previous = link._next = undefined;
}
