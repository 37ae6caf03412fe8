/**
 * Generates the API reference from the declarations in `dist/lib`. It writes a Markdown page for each
 * entry point into `docs/api`, and TypeDoc's model into `dist/api.json`, which the tests read.
 */
import { posix } from 'node:path';
import {
  Application,
  Comment,
  CommentTag,
  Converter,
  type DeclarationReflection,
  type ProjectReflection,
  ReflectionKind,
} from 'typedoc';
import { MarkdownPageEvent, type MarkdownRenderer } from 'typedoc-plugin-markdown';
import { listEntryPoints } from '../entry-point-summaries.js';
import { ENTRY_POINTS } from '../entry-points.js';

const modulesOf = (project: ProjectReflection): DeclarationReflection[] =>
  project.getChildrenByKind(ReflectionKind.Module);

/** TypeDoc names a module after its folder. A reader knows it by the name that they import. */
function renameModules(project: ProjectReflection): void {
  for (const module of modulesOf(project)) {
    const folder = module.name === 'index' ? '.' : module.name;
    module.name = ENTRY_POINTS.find((entry) => entry.folder === folder)!.name;
  }
}

/** Lists the types that signatures mention, but that cannot be imported, in a group of their own. */
function groupSupportingTypes(project: ProjectReflection, exported: Set<unknown>): void {
  for (const child of modulesOf(project).flatMap((module) => module.children ?? [])) {
    if (exported.has(child)) continue;
    child.comment ??= new Comment();
    child.comment.blockTags.push(
      new CommentTag('@group', [{ kind: 'text', text: 'Types that are not exported' }]),
    );
  }
}

/** Removes what only serves the compiler: empty and generated base classes, and type brands. */
function removeCompilerDetails(project: ProjectReflection): void {
  for (const reflection of Object.values(project.reflections)) {
    if (/^(BagState|\w+_base|\[(unscopables|ownerType)\])$/.test(reflection.name))
      project.removeReflection(reflection);
  }
}

/** TypeDoc gives a `@param` to a type parameter if that has the same name, such as `Base`. */
function restoreParameterComments(project: ProjectReflection): void {
  for (const signature of Object.values(project.reflections)) {
    if (!signature.isSignature()) continue;
    for (const parameter of signature.parameters ?? []) {
      const comment = signature.typeParameters?.find(
        ({ name }) => name === parameter.name,
      )?.comment;
      if (comment) parameter.comment = comment;
    }
  }
}

/** On a phone, the last column of a table of parameters would be off the screen. */
function parametersAsList(_table: string, rows: string): string {
  return rows.replaceAll(/^\| (.+) \|$/gm, (_row, cells: string) => {
    const [name, type, description] = cells.split(' | ');
    return `- ${name} (${type!.replace(/^\\\| /, '')})${description ? `: ${description}` : ''}`;
  });
}

/**
 * Gives each member one section, so that the site's outline and search list members, and not their
 * "Parameters" and "Returns". Only the heading of a member has an anchor.
 */
const simplifyPage = (markdown: string): string =>
  markdown
    // A table of type parameters only repeats the signature.
    .replaceAll(/^#+ Type Parameters\n\n(\|.*\n)+/gm, '')
    .replaceAll(/^\| Parameter \|.*\n.*\n((?:\|.*\n)+)/gm, parametersAsList)
    .replaceAll(/^#+ (Extends|Overrides|Inherited from)\n\n.*(_base|BagState).*\n/gm, '')
    .replaceAll(/^#+ Returns\n\n`void`\n/gm, '')
    .replaceAll(/^#+ ((Get|Set) Signature|Constructors|Properties|Accessors|Methods)\n/gm, '')
    .replaceAll(/^(#+) Call Signature$/gm, '$1 Overload')
    .replaceAll(/^#{4,} (.+)$/gm, (_, title: string) =>
      title.includes('{#') ? `#### ${title}` : `**${title}**`,
    )
    // An HTML anchor works in any Markdown viewer, which matters in an installed package.
    .replaceAll(/^(#+ .+) \{#(.+)\}$/gm, '<a id="$2"></a>\n\n$1');

const INDEX_PAGE = `# API reference

Each entry point has a page that describes all its exports.

${listEntryPoints('')}
`;

const app = await Application.bootstrapWithPlugins({
  options: 'scripts/api-reference/typedoc.json',
  // A supporting type goes on the page of the last entry point that mentions it, so `knell` is last.
  entryPoints: [...ENTRY_POINTS.slice(1), ENTRY_POINTS[0]!].map(({ folder }) =>
    posix.join('dist/lib', folder, 'index.d.ts'),
  ),
});

// typedoc-plugin-missing-exports adds the supporting types between these two steps, at priority 1e9.
let exported: Set<unknown>;
app.converter.on(
  Converter.EVENT_RESOLVE_BEGIN,
  ({ project }) => {
    renameModules(project);
    exported = new Set(modulesOf(project).flatMap((module) => module.children ?? []));
  },
  2e9,
);
app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
  removeCompilerDetails(project);
  groupSupportingTypes(project, exported);
});

(app.renderer as unknown as MarkdownRenderer).on(MarkdownPageEvent.END, (page) => {
  page.contents = page.url === 'index.md' ? INDEX_PAGE : simplifyPage(page.contents);
});

const project = await app.convert();
if (project) {
  restoreParameterComments(project);
  await app.generateOutputs(project);
}
if (!project || app.logger.hasErrors()) process.exitCode = 1;
