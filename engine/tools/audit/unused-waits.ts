/**
 * Finds a `sleep` or another wait for a generator that will never run. A wait may be kept for
 * later, so it counts only if it was used as a promise, or if its line discards it.
 */
import { positionOf } from '../shared/stack-frames.js';
import type { FindingLog } from './finding-log.js';
import { unusedWait } from './knell-messages.js';
import { isInPage, shortTrace, type Sites } from './sites.js';

/** Matches the callee, if a position is at the parenthesis. A bundler may write `(0, time.sleep)`. */
const CALLEE = /(\(0, ?[\w$.]+\)|[\w$.]*)$/;

/** Matches the end of the code before a statement. */
const BEFORE_STATEMENT = /(^|[;{})]|\belse|\bvoid|[\w\]'"`] *\n)\s*$/;

interface NodeProcess {
  getBuiltinModule(name: 'fs'): { readFileSync(path: string | URL, encoding: 'utf8'): string };
}

/** Returns the text of a page's script, or of a file in Node. */
async function read(file: string): Promise<string> {
  if (isInPage(file)) return (await fetch(file, { mode: 'same-origin' })).text();
  const { readFileSync } = (Reflect.get(globalThis, 'process') as NodeProcess).getBuiltinModule(
    'fs',
  );
  return readFileSync(file.startsWith('file:') ? new URL(file) : file, 'utf8');
}

/** Whether the call at a stack frame is a statement of its own, so that its result is discarded. */
async function isStatement(frame: string): Promise<boolean> {
  try {
    const [, file, line, column] = /^(.*):(\d+):(\d+)$/.exec(positionOf(frame))!;
    const lines = (await read(file!)).split(/\r?\n/, Number(line));
    const start = lines
      .pop()!
      .slice(0, Number(column) - 1)
      .slice(-200);
    const before = lines.slice(-20).map((each) => each.slice(-200).replace(/(^|\s)\/\/.*/, ''));
    return BEFORE_STATEMENT.test([...before, start.replace(CALLEE, '')].join('\n'));
  } catch {
    // The script cannot be read, so the wait may have been kept.
    return false;
  }
}

export class UnusedWaits {
  readonly #sites: Sites;
  readonly #log: FindingLog;
  /** The waits that have not run yet. Most run at once, so their traces are never formatted. */
  readonly #pending = new Map<object, { readonly _trace: Error; _isAwaited: boolean }>();
  readonly #statements = new Map<string, Promise<boolean>>();
  #isCheckDue = false;

  constructor(sites: Sites, log: FindingLog) {
    this.#sites = sites;
    this.#log = log;
  }

  _onCreated(wait: object): void {
    const entry = { _trace: shortTrace(), _isAwaited: false };
    this.#pending.set(wait, entry);
    // `await` reads `then`. The value stays `undefined`, so the wait behaves as it did.
    // oxlint-disable-next-line unicorn/no-thenable
    Object.defineProperty(wait, 'then', {
      get: () => void (entry._isAwaited = true),
      configurable: true,
    });
    if (this.#isCheckDue) return;
    this.#isCheckDue = true;
    void Promise.resolve().then(() => this.#check());
  }

  _onRun(wait: object): void {
    this.#pending.delete(wait);
    Reflect.deleteProperty(wait, 'then');
  }

  #check(): void {
    this.#isCheckDue = false;
    for (const [wait, { _trace: trace, _isAwaited: isAwaited }] of this.#pending) {
      this._onRun(wait);
      const frames = this.#sites._userFrames(trace);
      if (isAwaited) this.#log._report(frames, unusedWait(true));
      else this.#log._report(frames, unusedWait(false), (frame) => this.#isStatement(frame));
    }
  }

  #isStatement(frame: string): Promise<boolean> {
    const known = this.#statements.get(frame) ?? isStatement(frame);
    this.#statements.set(frame, known);
    return known;
  }
}
