import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { ENTRY_POINTS } from '../../scripts/entry-points.js';

type Text = { text: string }[];

/** The parts of TypeDoc's JSON model that these tests read. */
interface Reflection {
  name: string;
  variant: string;
  kind: number;
  comment?: { summary: Text; blockTags?: { tag: string; content: Text }[] };
  type?: { name?: string };
  inheritedFrom?: object;
  children?: Reflection[];
  signatures?: Reflection[];
  getSignature?: Reflection;
  parameters?: Reflection[];
}

/** TypeDoc's `ReflectionKind.CallSignature`. */
const CALL_SIGNATURE = 4096;

const project: Reflection = JSON.parse(readFileSync('dist/api.json', 'utf8'));

/** Each declaration under `parent`. A function counts once for each of its overloads. */
function membersOf(parent: Reflection, prefix: string): (Reflection & { path: string })[] {
  return (parent.children ?? [])
    .filter((child) => child.variant !== 'reference' && !child.inheritedFrom)
    .flatMap((child) => {
      const path = prefix + child.name;
      const described = child.signatures ?? [child.getSignature ?? child];
      return [...described.map((each) => ({ ...each, path })), ...membersOf(child, `${path}.`)];
    });
}

const MEMBERS = project.children!.flatMap((module) => membersOf(module, `${module.name}: `));
const isConstructor = ({ path }: { path: string }) => path.endsWith('.constructor');
const hasDescription = ({ comment }: Reflection) => Boolean(comment?.summary.length);
const tagsOf = ({ comment }: Reflection, name: string) =>
  (comment?.blockTags ?? []).filter(({ tag }) => tag === name);

test.each(ENTRY_POINTS)('the page of $name has each of its exports', async ({ name, folder }) => {
  const page = readFileSync(`docs/api/${name.replace('/', '.')}.md`, 'utf8');
  const names = Object.keys(await import(resolve('dist/lib', folder, 'index.js')));
  expect(names).not.toEqual([]);
  expect(names.filter((each) => !new RegExp(`^### ${each}\\b`, 'm').test(page))).toEqual([]);
});

test('every public member has a description', () => {
  expect(MEMBERS.map(({ path }) => path)).toContain('knell: SubscriptionBag.timeScale');
  // The description of a class also serves for its constructor.
  const missing = MEMBERS.filter((member) => !isConstructor(member) && !hasDescription(member));
  expect(missing.map(({ path }) => path)).toEqual([]);
});

test('every function, method and constructor describes its parameters', () => {
  const parameters = MEMBERS.flatMap(({ path, parameters = [] }) =>
    parameters.map((each) => ({ ...each, path: `${path}(${each.name})` })),
  );
  expect(parameters.map(({ path }) => path)).toContain('knell/time: after(ms)');
  const missing = parameters.filter((each) => each.name !== 'this' && !hasDescription(each));
  expect(missing.map(({ path }) => path)).toEqual([]);
});

test('every function and method describes its result', () => {
  const withResult = MEMBERS.filter(
    (member) => member.kind === CALL_SIGNATURE && member.type?.name !== 'void',
  );
  expect(withResult.map(({ path }) => path)).toContain('knell: EventBus.emit');
  const missing = withResult.filter((member) => tagsOf(member, '@returns').length === 0);
  expect(missing.map(({ path }) => path)).toEqual([]);
});

/** An example may be a module, a part of a script, or the members of a class. */
function parses(code: string): boolean {
  return [code, `function* script() {\n${code}\n}`, `class Owner {\n${code}\n}`].some((source) => {
    try {
      return Boolean(transformSync(source, { loader: 'tsx' }));
    } catch {
      return false;
    }
  });
}

test('every example in a doc comment parses', () => {
  const examples = MEMBERS.flatMap((member) =>
    tagsOf(member, '@example').map(({ content }) => ({
      path: member.path,
      code: content.map(({ text }) => text.replace(/^```.*/gm, '')).join(''),
    })),
  );
  expect(examples.length).toBeGreaterThan(30);
  expect(parses('bus.on(Tick, () => {);')).toBe(false);
  expect(examples.filter(({ code }) => !parses(code))).toEqual([]);
});
