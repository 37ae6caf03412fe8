/** Opens a player's file. The library's errors are written for programmers, so it rewords them. */
import { assertFileSize, RULES_VERSION, SavedBattle, UnreadableFileError } from './saved-battle.js';

/** Says what a file is, if its first bytes show that it is not a recording. */
function describeOtherFile(start: string, { message }: Error): string {
  if (/it is (compressed with|a tar)/.test(message)) {
    return 'It is a packed file. Unpack it, and open the battle that is inside.';
  }
  const firstLine = /^[ -~]+(?=\r?\n|$)/.exec(start)?.[0].slice(0, 40);
  const sample = firstLine ? ` Its line 1 begins with "${firstLine}".` : '';
  return `It is not a saved battle.${sample} Choose a file that "Save battle" has made.`;
}

/** Says why the library could not read a file. */
function describeUnreadable(bytes: ArrayBuffer, error: Error): string {
  // Without its zero bytes, a header in UTF-16 reads the same as one in UTF-8.
  const start = new TextDecoder().decode(bytes.slice(0, 1000)).replaceAll('\0', '');
  if (!start.includes('knell-recording')) return describeOtherFile(start, error);
  const rulesVersion = Number(/"game":\s*(\d+)/.exec(start)?.[1] ?? RULES_VERSION);
  if (rulesVersion !== RULES_VERSION) {
    const age = rulesVersion < RULES_VERSION ? 'an older' : 'a newer';
    return `It was saved by ${age} version of the arena. The rules differ, so it cannot be played.`;
  }
  const line = /line \d+/.exec(error.message)?.[0];
  return `It is damaged${line ? ` at ${line}` : ''}, or it is a recording of another game.`;
}

/**
 * Reads and validates a battle file.
 *
 * @throws An error whose message tells the player what is wrong with the file.
 */
export async function openBattleFile(file: Blob): Promise<SavedBattle> {
  assertFileSize(file.size);
  const bytes = await file.arrayBuffer().catch((cause: unknown) => {
    throw new Error('The browser could not read it. It may be a folder.', { cause });
  });
  try {
    return new SavedBattle(bytes);
  } catch (cause) {
    const message =
      cause instanceof UnreadableFileError
        ? describeUnreadable(bytes, cause)
        : `It is damaged. ${(cause as Error).message}`;
    throw new Error(message, { cause });
  }
}
