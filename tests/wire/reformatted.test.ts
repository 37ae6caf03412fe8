/** Recordings that a formatter, an archiver or another program has changed. */
import { readFileSync } from 'node:fs';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { Playback } from 'knell/recording';
import { describe, expect, test } from 'vitest';
import { newToy } from './toy.js';

const FILE = readFileSync('tests/wire/toy-v1.jsonl', 'utf8');
const ENTRIES = FILE.trim()
  .split('\n')
  .map((line) => JSON.parse(line));
const prettyEntries = (indent: string) => ENTRIES.map((each) => JSON.stringify(each, null, indent));
const PRETTY = prettyEntries('  ').join('\n');

function play(file: string | Uint8Array) {
  const { bus, balls, said, options } = newToy();
  const playback = new Playback(file, options);
  while (playback.step(bus));
  return [playback.meta, playback.position, playback.divergence, playback.incomplete, balls, said];
}

describe('a pretty-printed recording', () => {
  test.each([
    ['spaces', PRETTY],
    ['tabs and CRLF', prettyEntries('\t').join('\n').replaceAll('\n', '\r\n')],
    ['each entry on the last line of the one before', prettyEntries('  ').join(' ')],
    ['only some entries changed', FILE.replace(/\["steps",/g, '[\n  "steps",\n  ')],
    ['an indented code block', `\`\`\`json\n${PRETTY}\n\`\`\``.replace(/^/gm, '    ')],
    ['no line breaks at all', FILE.replaceAll('\n', '')],
  ])('plays the same with %s', (_, file) => {
    expect(play(file)).toStrictEqual(play(FILE));
  });

  test('that is truncated plays to the last line of its last whole entry', () => {
    const whole = prettyEntries('  ').slice(0, 3).join('\n');
    const [, position, , incomplete] = play(PRETTY.slice(0, whole.length + 15));
    expect(position).toBe(60);
    expect(incomplete).toContain(`cut short. It plays up to line ${whole.split('\n').length}:`);
  });

  test('that is damaged in the middle is refused at the first line of that entry', () => {
    const line = prettyEntries('  ')[0]!.split('\n').length + 1;
    expect(() => play(PRETTY.replace('\n]\n', '\n'))).toThrow(`line ${line} of this recording`);
  });

  test('that has lost its indentation is refused with that cause', () => {
    expect(() => play(PRETTY.replace(/^ +/gm, ''))).toThrow('covers several lines, indent them');
  });
});

test('entries that are joined by commas are refused, and not skipped', () => {
  expect(() => play(FILE.trim().replaceAll(']\n', '],'))).toThrow(/line 2 .*not one whole JSON/);
});

describe('a file in another format is refused with the real cause', () => {
  const startingWith = (hex: string) => Buffer.concat([Buffer.from(hex, 'hex'), gzipSync(FILE)]);

  test.each<[string, Buffer | string]>([
    ['compressed with gzip', gzipSync(FILE)],
    ['compressed with deflate', deflateSync(FILE)],
    ['compressed with zip', startingWith('504b0304')],
    ['compressed with bzip2', startingWith('425a6839')],
    ['compressed with xz', startingWith('fd377a585a00')],
    ['compressed with 7-Zip', startingWith('377abcaf271c')],
    ['compressed with Zstandard', startingWith('28b52ffd')],
    ['If it is compressed', brotliCompressSync(FILE)],
    ['a tar archive', `${'toy.jsonl'.padEnd(257, '\0')}ustar\0${FILE}`],
    ['encoded in base64', btoa(FILE)],
    ['encoded in base64', gzipSync(FILE).toString('base64')],
    ['an HTML page', '\n<!DOCTYPE html><title>Not found</title>'],
    ['rich text', `{\\rtf1\\ansi ${FILE}}`],
    ['one JSON array', JSON.stringify(ENTRIES, null, 2)],
    ['one JSON string', JSON.stringify(FILE)],
  ])('as bytes and as text: %s', (cause, file) => {
    expect(() => play(Buffer.from(file))).toThrow(cause);
    expect(() => play(String(file))).toThrow(cause);
  });

  test.each(['', '\ufeff'])('UTF-32, in both byte orders: %#', (mark) => {
    const codes = Uint32Array.from(mark + FILE, (character) => character.charCodeAt(0));
    expect(() => play(Buffer.from(codes.buffer))).toThrow('UTF-32');
    expect(() => play(Buffer.from(codes.buffer).swap32())).toThrow('UTF-32');
  });
});

test('a recording is not taken for an archive because of the text in its meta', () => {
  const start = '{"format":"knell-recording","version":1,"game":"toy 1","check":["Moved"],"meta":"';
  const header = `${start.padEnd(256, 'a')}mustar d"}`;
  expect(play(header)[0]).toMatch(/amustar d$/);
});
