import { Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_SETTINGS, parseSetting, type Settings } from '../simulation/settings.js';

/** The parsed command-line flags of `npm run profile`. */
export interface Flags extends Settings {
  readonly frames: number;
  readonly warmup: number;
  readonly recording?: string;
  readonly trace?: string;
  readonly json?: boolean;
  readonly budgetMs?: number;
  readonly sites?: boolean;
  readonly plantLeak?: boolean;
}

export const MAX_FRAMES = 100_000;

/** Creates a Commander parser for one of the battle's settings. */
const settingParser =
  (name: keyof Settings) =>
  (text: string): number => {
    try {
      return parseSetting(name, text);
    } catch (error) {
      throw new InvalidArgumentError((error as Error).message);
    }
  };

/** Creates a Commander parser for a number of frames from `min` to `MAX_FRAMES`. */
const frameCountParser =
  (min: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= MAX_FRAMES) {
      return Number(text);
    }
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${MAX_FRAMES}.`);
  };

function parseMilliseconds(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0.');
}

const command = new Command('npm run profile --')
  .description('Runs the arena with no browser, and reports what its events cost.')
  .option(
    '--characters <count>',
    'how many fight',
    settingParser('characters'),
    DEFAULT_SETTINGS.characters,
  )
  .option('--seed <number>', 'which battle', settingParser('seed'), DEFAULT_SETTINGS.seed)
  .option('--frames <count>', 'how many steps to measure', frameCountParser(1), 600)
  .option('--warmup <count>', 'how many steps to run before that', frameCountParser(0), 120)
  .addOption(
    new Option(
      '--recording <file>',
      'play a saved battle, measure all of it by default, and exit with 1 if it diverges',
    ).conflicts(['characters', 'seed']),
  )
  .option('--trace <file>', 'write a Chrome trace')
  .option('--json', 'print JSON (add --silent before the -- to quieten npm)')
  .option('--budget-ms <ms>', 'exit with 1 if the p99 frame is over this', parseMilliseconds)
  .option('--sites', 'note the line that makes each subscription, for the leak report')
  .option('--plant-leak', 'add a bug for the leak report to find')
  .showHelpAfterError('Add --help to see the flags.')
  // Exit with 2 for bad input. Code 1 means a missed budget or a recording that diverges, and CI
  // needs to tell these cases apart.
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2));

export const readFlags = (): Flags => command.parse().opts<Flags>();

/** Returns whether the user typed a flag, as opposed to leaving it at its default. */
export const wasFlagGiven = (flag: keyof Flags): boolean =>
  command.getOptionValueSource(flag) === 'cli';

/**
 * Prints an error and exits with 2. Unlike Commander's errors it does not suggest `--help`, which
 * would not help with a file that cannot be used.
 */
export function exitWithError(message: string): never {
  console.error(`error: ${message}`);
  process.exit(2);
}
