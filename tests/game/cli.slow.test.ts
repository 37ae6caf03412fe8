import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { blind, play } from './players.js';

const SMALL = ['--characters', '100', '--frames', '30', '--warmup', '0'];

const run = (...flags: string[]) =>
  spawnSync(process.execPath, ['--import', 'tsx', 'game/cli/profile.ts', ...flags], {
    encoding: 'utf8',
  });
const profile = (...flags: string[]) => run(...SMALL, ...flags);

function scratchFile() {
  const folder = mkdtempSync(join(tmpdir(), 'knell-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, 'out.json');
}

test('it prints a report and its progress, and writes a trace', () => {
  const file = scratchFile();
  const { status, stdout, stderr } = profile('--trace', file, '--budget-ms', '1e9');
  expect([status, stderr]).toEqual([0, expect.stringContaining('Step 30 of 30')]);
  expect(stdout).toMatch(/p50 +p95 +p99 +max[^]*added[^]*Top events[^]*World\.onTick/);
  const { traceEvents } = JSON.parse(readFileSync(file, 'utf8'));
  expect(traceEvents.filter(({ name }: { name: string }) => name === 'Frame')).toHaveLength(30);
});

test('it prints the worst frame, and says what a long trace leaves out', () => {
  const file = scratchFile();
  const { stdout, stderr } = profile('--characters', '2000', '--frames', '300', '--trace', file);
  const max = /^frame ms .* (\S+)$/m.exec(stdout)![1];
  expect(stdout).toMatch(
    new RegExp(`Worst frame: number \\d+, ${max} ms.*\\nIts top handlers.*\\n\\S+ \\(\\w+\\) +\\d`),
  );
  const { spans, frames } = JSON.parse(readFileSync(file, 'utf8')).omitted;
  expect(stderr).toContain(`leaves out ${spans} from ${frames} frames`);
});

test('--json prints JSON alone, and a missed budget exits with 1', () => {
  const { status, stdout, stderr } = profile('--json', '--seed', '5', '--budget-ms', '1e-9');
  expect(JSON.parse(stdout)).toMatchObject({
    seed: 5,
    characters: 100,
    frames: 30,
    leaks: expect.any(Array),
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining('is over the')]);
});

test('--plant-leak with --sites names the line', () => {
  expect(profile('--plant-leak', '--sites', '--frames', '400').stdout).toMatch(
    /Leak: \d+ subscriptions to Tick by Ghost.*\n.*planted-leak\.ts:\d+/,
  );
});

test('--help lists the flags', () => {
  expect(profile('--help')).toMatchObject({ status: 0, stdout: expect.stringMatching('--trace') });
});

test.each([
  [['--characters', 'many'], 'characters must be a whole number from 20 to 20000'],
  [['--frames', '0'], 'a whole number from 1 to'],
  [['--budget-ms', '-1'], 'a number above 0'],
  [['--recording', 'a.jsonl'], 'cannot be used with'],
  [['--frame', '5'], 'Did you mean --frames?'],
  [['--trace', 'no/such/folder.json'], 'could not write the trace'],
])('%j gets a clear message, and exits with 2', (flags, message) => {
  expect(profile(...flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

function savedFile(edit = (text: string) => text) {
  const file = scratchFile();
  writeFileSync(file, edit(play(blind, { seed: 9, characters: 40 }, 3).recording.text()));
  return file;
}

test('--recording measures all of a saved battle, with its settings', () => {
  const { status, stdout, stderr } = run('--recording', savedFile(), '--json');
  const recording = { ticks: 180, divergence: null };
  expect(JSON.parse(stdout)).toMatchObject({ seed: 9, characters: 40, frames: 180, recording });
  expect([status, stderr]).toEqual([0, expect.stringContaining('no difference in 180 ticks')]);
});

test('a recording that diverges, even past the measured part, exits with 1 and names the tick', () => {
  // The player first turns down before tick 97, and each team is surveyed every third tick.
  const file = savedFile((text) => text.replace('"Steer",[0,1]', '"Steer",[0,-1]'));
  expect(run('--recording', file, '--warmup', '5', '--frames', '10')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('seed 9, 10 frames'),
    stderr: expect.stringMatching(/diverges from the recording at tick (97|98|99|100) of 180/),
  });
});

test.each([
  [() => ['no/such.jsonl'], 'could not open no/such.jsonl. ENOENT'],
  [() => ['package.json'], 'line 1 of this recording'],
  [() => [savedFile(), '--warmup', '180'], 'has 180 ticks, which leaves none to measure'],
])('a recording that cannot be measured exits with 2 (%#)', (flags, message) => {
  const stderr = expect.stringContaining(message);
  expect(run('--recording', ...flags())).toMatchObject({ status: 2, stderr });
});
