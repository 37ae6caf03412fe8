/**
 * Records and reads battle files. A file holds the battle's settings, and the `Input` events
 * between its ticks. Players keep these files, so the format must stay compatible.
 */
import { EventBus, Tick } from 'knell';
import { Codec } from 'knell/codec';
import { Playback, type Recording, startRecording } from 'knell/recording';
import * as z from 'zod/mini';
import { startBattle } from '../simulation/battle.js';
import { Died, Strike, Surveyed } from '../simulation/events.js';
import { Cast, Choose, Steer } from '../simulation/player/input.js';
import { Scored } from '../simulation/player/state-events.js';
import { UPGRADES } from '../simulation/player/upgrades.js';
import { parseSetting, type Settings, STEP_MS } from '../simulation/settings.js';
import { World } from '../simulation/world/world.js';

/**
 * Increase this number after any change that affects the outcome of a battle. Older files are then
 * refused instead of being played incorrectly.
 */
export const RULES_VERSION = 1;

const coordinate = z.number('not a number').check(z.gte(-1e6, 'too low'), z.lte(1e6, 'too high'));
const point = z.object({ x: coordinate, y: coordinate }, 'not a point');

const codec = new Codec({
  version: RULES_VERSION,
  events: [
    {
      // Most events in a file are `Steer`, so it is stored as a short `[x, y]` pair.
      type: Steer,
      schema: z.tuple([coordinate, coordinate], 'not a pair'),
      encode: ({ direction: { x, y } }: Steer) => [x, y],
      decode: ([x, y]: [number, number]) => new Steer({ direction: { x, y } }),
    },
    {
      type: Cast,
      schema: z.object({
        spell: z.enum(['fireball', 'freeze'], 'no such spell'),
        aim: z.optional(point),
      }),
    },
    {
      type: Choose,
      schema: z.object({ upgrade: z.enum(Object.keys(UPGRADES), 'no such upgrade') }),
    },
  ],
});
/** The events that the recording's checksums cover. */
const checkedEvents = [Surveyed, Strike, Died, Scored];

/** Starts to record a battle. Call it after `startBattle` and before the first tick. */
export function recordBattle(
  bus: EventBus,
  { seed, characters }: Settings,
  onError?: (error: Error) => void,
): Recording {
  return startRecording(bus, { codec, check: checkedEvents, meta: { seed, characters }, onError });
}

/**
 * Checks the size of a file before it is read into memory.
 *
 * @throws A `RangeError` if the file is larger than any recording can be.
 */
export function assertFileSize(bytes: number): void {
  if (bytes > 64e6) throw new RangeError('It is over 64 MB, the limit.');
}

/** Reads the battle's settings from a recording's `meta` field, and throws if they are invalid. */
function parseSettings(meta: unknown): Settings {
  function read(name: keyof Settings): number {
    const value = (meta as Partial<Record<string, unknown>> | null | undefined)?.[name];
    try {
      return parseSetting(name, typeof value === 'number' ? String(value) : '');
    } catch (cause) {
      throw new Error(`This recording's "meta" is no battle: ${(cause as Error).message}`, {
        cause,
      });
    }
  }
  return { seed: read('seed'), characters: read('characters') };
}

/** The library could not read a file as a recording of this game. The message is the library's. */
export class UnreadableFileError extends Error {}

function readRecording(file: SavedBattle['file']): Playback {
  try {
    return new Playback(file, { codec, check: checkedEvents });
  } catch (cause) {
    throw new UnreadableFileError((cause as Error).message, { cause });
  }
}

/** A battle file that has been validated, so it can be played to its end. */
export class SavedBattle {
  readonly file: string | ArrayBuffer | Uint8Array<ArrayBuffer>;
  readonly settings: Settings;
  readonly ticks: number;
  /** A message for the player if the end of the file is missing, and otherwise `undefined`. */
  readonly incomplete: string | undefined;

  /** @throws An error that says what is wrong, if the file is not a valid battle. */
  constructor(file: SavedBattle['file']) {
    const playback = readRecording(file);
    this.file = file;
    this.settings = parseSettings(playback.meta);
    this.ticks = playback.ticks;
    this.incomplete = playback.incomplete;
    // An input is only validated against its schema when it is played, so play the whole file once.
    // This is fast, because the bus has no battle on it.
    const bus = new EventBus();
    bus.on(Tick, ({ deltaMs }) => {
      if (deltaMs === STEP_MS) return;
      throw new Error(`Tick ${playback.position} of this recording is not a sixtieth of a second.`);
    });
    while (playback.step(bus));
  }

  /**
   * Creates a playback that does not compare checksums. Step it on a bus on which a battle with
   * this file's `settings` has just been started.
   */
  createPlayback(): Playback {
    return new Playback(this.file, { codec });
  }

  /** Starts the battle on a new bus, without graphics. The returned playback compares checksums. */
  startHeadless(): { world: World; playback: Playback } {
    const world = new World(new EventBus(), this.settings);
    startBattle(world, this.settings);
    return { world, playback: readRecording(this.file) };
  }
}
