import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { followPage } from './follow-page.js';

const read = (file: string) => readFileSync(`docs/${file}`, 'utf8');
const programsIn = (folder: string) =>
  readdirSync(`docs/${folder}`)
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `${folder}/${name}`);

// After you edit the page, `npx vitest run tests/tutorial --update` rewrites the programs.
test("a reader who follows the tutorial gets each step's program", async () => {
  const programs = await followPage(read('tutorial.md'));
  const files = [...programs.keys()].map((step) => `tutorial/step-${step}.ts`);
  for (const [step, program] of programs) {
    await expect(program).toMatchFileSnapshot(`../../docs/tutorial/step-${step}.ts`);
  }
  expect(programsIn('tutorial').sort()).toEqual(['tutorial/art.ts', ...files]);
});

test.each(['tutorial', 'phaser-game'])('%s.md links to each of its source files', (name) => {
  const links = read(`${name}.md`).matchAll(/^\[Source: .+\]\((.+)\)$/gm);
  expect([...links].map(([, file]) => file!).sort()).toEqual(programsIn(name).sort());
});

test('the code on the migration page is from the Phaser game', () => {
  const unindent = (code: string) => code.replace(/^ +/gm, '');
  const excerpts = [...read('migrating.md').matchAll(/^```ts (phaser-game\S+)\n([^]*?)^```/gm)];
  expect(excerpts).not.toEqual([]);
  for (const [, file, code] of excerpts) expect(unindent(read(file!))).toContain(unindent(code!));
});

test.each(programsIn('phaser-game'))('%s has no manual cleanup or check for death', (file) => {
  expect(read(file)).not.toMatch(
    /\.(off|unlisten|remove\w*Listeners?|kill\w+)\(|\.(active|disposed|destroyed)\b|\bis(Dead|Alive|Destroyed)/,
  );
});
