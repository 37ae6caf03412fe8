/** What the overlay shows of an audit's finding. */
export interface ShownFinding {
  readonly message: string;
  readonly remedy: string;
  readonly site: string;
  readonly count: number;
}

/** The audits that have not been disposed. The overlay shows their findings. */
export const runningAudits = new Set<{ readonly findings: readonly ShownFinding[] }>();
