/**
 * Makes the manual's search understand a question in the reader's own words.
 *
 * VitePress sends each function here to the browser as text, so a function cannot use anything that
 * is declared outside it.
 */
import type { DefaultTheme } from 'vitepress';

/**
 * Splits a section into words. A name such as `bus.emitAsync` is indexed as a whole, and also as
 * `bus`, `emitAsync`, `emit` and `Async`.
 */
function splitSection(text: string): string[] {
  const plain = text.replace(/&#?\w+;/g, ' ');
  const words = plain.match(/[\p{L}\d]+/gu) ?? [];
  const members = [...plain.matchAll(/\b(?=(\w+\.\w+))/g)].map(([, member]) => member!);
  const parts = words.flatMap((word) => {
    const pieces = word.split(/(?<=[a-z])(?=[A-Z])/);
    return pieces.length > 1 ? pieces : [];
  });
  return [...words, ...members, ...parts];
}

/** Splits a query into words, and drops those that any question has, unless it has no others. */
function splitQuery(query: string): string[] {
  // Words such as `after`, `every`, `once` and `until` are not here, because they name functions.
  const stopWords =
    `a about am an and are as at be been but by can could did do does doesn doing don
    for from get had has have how i if in into is isn it its just knell make me my need no not of on
    or s should so some t than that the their them then there these they this to use using want was
    way we were what when where which while will with without won would you your`.split(/\s+/);
  const words = query.match(/[\p{L}\d]+/gu) ?? [];
  const members = query.match(/\w+\.\w+/g) ?? [];
  const keywords = words.filter((word) => !stopWords.includes(word.toLowerCase()));
  return [...members, ...(keywords.length > 0 ? keywords : words)];
}

/**
 * Returns the terms under which a word is indexed and searched: its stem, so that "pausing" finds
 * "paused", and a term that it shares with its synonyms. The word itself matches both terms, and so
 * ranks above a synonym.
 */
function termsOf(word: string): string[] {
  const stemOf = (text: string): string =>
    text
      .toLowerCase()
      .replace(/(?<=..)ie[sd]$/, 'y')
      .replace(/(?<=..[^su])s$/, '')
      .replace(/(?<=[aeiouy].*[^e])(ed|ing)$/, '')
      .replace(/(?<=...)e$/, '')
      .replace(/(?<=..)([^aeiou])\1$/, '$1');
  const synonyms = [
    'keyboard keydown keyup keypress hotkey',
    'mouse pointer pointerdown click tap touch',
    'pause freeze suspend disable',
    'resume unpause enable',
    'scene level screen',
    'menu dialog popup modal hud',
    'timer delay cooldown timeout settimeout interval setinterval',
    'tween animation animate',
    'emit send dispatch publish trigger broadcast',
    'subscribe subscription',
    'unsubscribe dispose cleanup',
    'destroy delete kill despawn',
    'pool reuse recycle',
    'error exception throw crash',
    'script coroutine cutscene',
    'inspect inspector debug',
    'install installation setup download',
  ];
  const stem = stemOf(word);
  // `includes` only saves time, because this runs for every word of the manual.
  const group = synonyms.findIndex(
    (words) => words.includes(stem) && words.split(' ').some((each) => stemOf(each) === stem),
  );
  return group < 0 ? [stem] : [stem, `#${group}`];
}

/**
 * Weighs a section by its page. The pages that teach come first. The API reference would otherwise
 * win most searches, because its sections are short and their titles are single names.
 */
function weightOf(id: string, term: string, section?: Record<string, unknown>): number {
  if (id.startsWith('/api/')) {
    // A reader who types a name such as `createLoop` is not asking in their own words.
    const start = /^\w[a-z]*[A-Z]/.exec(String(section?.title))?.[0].toLowerCase();
    return start && term.startsWith(start) ? 0.6 : 0.2;
  }
  if (/^\/(architecture|arena|performance)\./.test(id)) return 0.4;
  return id.startsWith('/guide.') ? 1.5 : 1;
}

export const SEARCH_OPTIONS: DefaultTheme.LocalSearchOptions = {
  miniSearch: {
    options: { tokenize: splitSection, processTerm: termsOf },
    searchOptions: {
      tokenize: splitQuery,
      boostDocument: weightOf,
      boost: { title: 3, text: 2, titles: 1 },
      // Only the last word can be unfinished, and a short word is too close to others to correct.
      prefix: (term, index, terms) => index === terms.length - 1 && !term.startsWith('#'),
      fuzzy: (term) => (term.length > 4 ? 0.2 : false),
      weights: { prefix: 0.3, fuzzy: 0.15 },
    },
  },
};
