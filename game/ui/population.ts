import { byId } from './dom.js';

/**
 * Selects a population in the drop-down list. A URL or a saved battle can have one that is not in
 * the list, and an option is then added for it.
 */
export function showPopulation(characters: number): void {
  const select = byId<HTMLSelectElement>('population');
  const value = String(characters);
  if (![...select.options].some((option) => option.value === value)) {
    select.add(new Option(characters.toLocaleString('en-US'), value));
  }
  select.value = value;
}
