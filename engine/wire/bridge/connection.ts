import { formatEventCount } from './messages.js';

/** The pairing of one bridge with one peer. It counts the events that pass between the two. */
export class Connection {
  readonly _ownId: string;
  readonly _peerId: string;
  /** Whether the peer supports `receipt` messages. A bridge from Knell's first release does not. */
  readonly _usesReceipts: boolean;
  _sentCount = 0;
  /** How many of the peer's events were delivered, or were skipped or dropped with a report. */
  _receivedCount = 0;
  readonly #reportProblem: (problem: string) => void;

  constructor(
    ownId: string,
    peerId: string,
    usesReceipts: boolean,
    reportProblem: (problem: string) => void,
  ) {
    this._ownId = ownId;
    this._peerId = peerId;
    this._usesReceipts = usesReceipts;
    this.#reportProblem = reportProblem;
  }

  /** Reports the events that were sent but are missing from the peer's final count. */
  _reportLostEvents(receivedByPeer: number): void {
    const lost = this._sentCount - receivedByPeer;
    if (lost <= 0) return;
    this.#reportProblem(`was closed by the other side, with ${formatEventCount(lost)} on the way`);
  }
}
