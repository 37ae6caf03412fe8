import { expect, test } from 'vitest';
import { LessonScheduler } from '../../game/lessons/lesson-scheduler.js';
import { BASIC_LESSONS, type Topic } from '../../game/lessons/lessons.js';
import { extractStatement } from '../../scripts/extract-statement.js';
import { renderLesson } from '../../scripts/lessons-plugin.js';

test('an excerpt is one whole statement, without its indent', () => {
  const source =
    'class A {\r\n  a() {\n    if (b) {\n      c();\n\n    } else {\n      d();\n    }\n\n    e();\n  }\n}';
  expect(extractStatement(source, 'if (b)')).toEqual([
    'if (b) {',
    '  c();',
    '',
    '} else {',
    '  d();',
    '}',
  ]);
  expect(extractStatement(source, 'e()')).toEqual(['e();']);
});

test.each([
  [{ code: [['player/waves.ts', 'no such line']] }, '0 lines have "no such line"'],
  [{ code: [['player/waves.ts', 'yield*']] }, '2 lines have "yield*"'],
  [{ code: [['gone.ts', 'script(']] }, 'gone.ts: ENOENT'],
  [{ text: 'It calls `setTimeout`.' }, 'Its code has no "setTimeout"'],
] as const)('a lesson with %j is refused, which fails the build', async (change, message) => {
  await expect(renderLesson('wave', { ...BASIC_LESSONS.wave, ...change })).rejects.toThrow(message);
});

/** Two minutes of a busy battle. Returns the second at which each lesson came up. */
function watch(deedAt: (ms: number) => Topic | undefined) {
  const scheduler = new LessonScheduler('death', 0);
  const shown: [second: number, topic: Topic][] = [];
  for (let ms = 0; ms < 120_000; ms += 20) {
    for (const topic of ['death', 'burn', 'ring'] as const) scheduler.reportTopic(topic, false, ms);
    const deed = deedAt(ms);
    if (deed) scheduler.reportTopic(deed, true, ms);
    const topic = scheduler.choose(ms);
    if (topic !== shown.at(-1)?.[1]) shown.push([ms / 1000, topic]);
  }
  return shown;
}

test('however much happens, each lesson stays ten seconds, and they take turns', () => {
  expect(watch(() => undefined).slice(0, 4)).toEqual([
    [0, 'death'],
    [10, 'burn'],
    [20, 'ring'],
    [30, 'death'],
  ]);
});

test('what the player does comes up at once, and a second deed waits for a glance at the first', () => {
  const deeds: Record<number, Topic> = { 1000: 'freeze', 1500: 'thorns' };
  expect(watch((ms) => deeds[ms]).slice(1, 3)).toEqual([
    [1, 'freeze'],
    [5, 'thorns'],
  ]);
});

test('a player who throws fire all the time still gets to read the other lessons', () => {
  const shown = watch((ms) => (ms % 4000 === 1000 ? 'fireball' : undefined)).slice(1);
  expect(new Set(shown.map(([, topic]) => topic)).size).toBe(4);
  expect(Math.min(...shown.slice(1).map(([second], i) => second - shown[i]![0]))).toBe(10);
});
