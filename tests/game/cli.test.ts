import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

const SMALL = ['--characters', '100', '--frames', '30', '--warmup', '0'];

const profile = (...flags: string[]) =>
  spawnSync(process.execPath, ['--import', 'tsx', 'game/cli/profile.ts', ...SMALL, ...flags], {
    encoding: 'utf8',
  });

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
  [['--frame', '5'], 'Did you mean --frames?'],
  [['--trace', 'no/such/folder.json'], 'could not write the trace'],
])('%j gets a clear message, and exits with 2', (flags, message) => {
  expect(profile(...flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
