/** Builds the tutorial's programs by following the instructions on its page, as a reader does. */
import { format, resolveConfig } from 'prettier';

/** Each pattern matches the text that the new code is inserted after. */
const INSERTION_POINTS: Record<string, RegExp> = {
  'At the end of the file': /[^]+/,
  'After the other event classes': /(^class \w+ extends DataEvent.*\n)+/m,
  "After Ghost's other fields": /^class Ghost .*\n(.+\n)+/m,
  "At the end of Ghost's constructor": /^ {2}constructor[^]*?(?=^ {2}\})/m,
  'At the end of Ghost': /^class Ghost [^]*?(?=^\})/m,
  'At the end of startRound': /^function startRound[^]*?(?=^\})/m,
};

function applyInstruction(program: string, instruction: string, code: string): string {
  const insertionPoint = INSERTION_POINTS[instruction];
  if (insertionPoint?.test(program)) {
    const gap = /(file|Ghost)$/.test(instruction) ? '\n' : '';
    return program.replace(insertionPoint, (before) => before + gap + code);
  }

  const method = /^Replace the method (\w+)$/.exec(instruction)?.[1];
  const oldMethod = new RegExp(`^ {2}${method}\\([^]*?^ {2}\\}\\n`, 'm');
  if (method && oldMethod.test(program)) return program.replace(oldMethod, () => code);

  const [, verb, text] = /^(Replace|After) the line with (.+)$/.exec(instruction) ?? [];
  const [line, ...others] = program.split('\n').filter((each) => text && each.includes(text));
  if (line && others.length === 0)
    return program.replace(`${line}\n`, (old) => (verb === 'After' ? old + code : code));

  throw new Error(`A reader cannot follow "${instruction}".`);
}

/** The page lists every import once, and each step's file keeps only those that it uses. */
function usedImports(imports: string, program: string): string {
  const isUsed = (name: string) => new RegExp(`\\b${name.split(' ').at(-1)}\\b`).test(program);
  return imports.replace(/^import \{ (.+) \}(.+\n)/gm, (_, names: string, rest: string) => {
    const used = names.split(', ').filter(isUsed);
    return used.length > 0 ? `import { ${used.join(', ')} }${rest}` : '';
  });
}

/** Returns the whole program after each step, by the step's number. */
export async function followPage(page: string): Promise<Map<number, string>> {
  const options = { ...(await resolveConfig('package.json')), parser: 'typescript' };
  const [imports, ...blocks] = page.matchAll(/^```ts step-(\d+)\n([^]*?)^```/gm);
  const programs = new Map<number, string>();
  let program = '\n';
  for (const [, step, block] of blocks) {
    for (const part of block!.split(/^(?=\/\/ )/m)) {
      const [, instruction = part, code = ''] = /^\/\/ (.+)[:.]\n([^]*?)\n*$/.exec(part) ?? [];
      program = await format(applyInstruction(program, instruction, code && `${code}\n`), options);
    }
    programs.set(Number(step), `${usedImports(imports![2]!, program)}\n${program}`);
  }
  return programs;
}
