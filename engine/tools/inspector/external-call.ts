import type { BusView, Row } from '../../core/internal/tools.js';
import { labelOf, nameOfCall } from '../shared/names.js';
import type { EmitCause } from './types.js';

/**
 * A call in progress that no emit has made: of a listener, or of a script that `waitFor` resumes.
 * It holds only names.
 */
export interface ExternalCall {
  /** How many emits were in progress when the call began. */
  readonly _depth: number;
  readonly _runningName: string;
  /** The cause to record for any event that the call emits or enqueues, or any timer it starts. */
  readonly _cause: EmitCause;
}

/**
 * Describes an external call that is about to begin.
 *
 * @param callerCause - The cause of the code that is running, which made the source emit.
 * @param creationCause - The cause of the row's creation.
 */
export function describeExternalCall(
  view: BusView,
  row: Row,
  callerCause: EmitCause | undefined,
  creationCause: EmitCause | undefined,
): ExternalCall {
  const info = view._describe(row);
  const handler = nameOfCall(info._owner, info._handler);
  const setBy = creationCause?.setBy ?? creationCause?.handler;
  const cause: EmitCause =
    info._kind !== 'listener'
      ? { kind: 'script', handler, emit: creationCause?.emit, setBy }
      : {
          kind: 'listener',
          handler,
          emit: callerCause?.emit,
          setBy: undefined,
          label: labelOf(info)!,
        };
  return { _depth: view._depth, _runningName: handler, _cause: cause };
}
