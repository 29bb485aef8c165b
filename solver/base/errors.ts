/** Where a problem is: a place in a file, an object of the project, or both. */
export interface Location {
  file?: string;
  line?: number;
  /** The id of a project object. */
  object?: string;
}

/** Something to tell the user. The message names the cause and says what to do. */
export interface Problem extends Location {
  severity: 'error' | 'warning' | 'note';
  message: string;
  /** The deformation to which the FE part `object` should be switched. */
  switchTo?: 'nonlinearReduced' | 'fullNonlinear';
}

/** The message behind its `file:line:` prefix, as compilers print it. */
export function describeProblem({ file, line, message }: Location & { message: string }): string {
  if (file === undefined) return message;
  return line === undefined ? `${file}: ${message}` : `${file}:${line}: ${message}`;
}

/** The input is wrong or unsupported. The command line exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly problems: readonly Problem[];

  constructor(cause: string | readonly Problem[], location: Location = {}) {
    const problems: readonly Problem[] =
      typeof cause === 'string' ? [{ severity: 'error', message: cause, ...location }] : cause;
    super(problems.map(describeProblem).join('\n'));
    this.problems = problems;
  }
}

/** The input was valid, but the analysis could not finish. The command line exits with 1. */
export class AnalysisError extends Error {
  override readonly name = 'AnalysisError';

  constructor(
    message: string,
    readonly location: Location = {},
  ) {
    super(message);
  }
}

/** The user stopped the work. */
export class CancelledError extends Error {
  override readonly name = 'CancelledError';

  constructor() {
    super('Cancelled');
  }
}

/** Reports a stage and how far it has come, from 0 to 1. It cancels the work by throwing `CancelledError`. */
export type Progress = (stage: string, fraction: number) => void;

/** Runs `work`, and lays the faults of its input at an object's door. */
export function blaming<Value>(object: string, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map((problem) => ({ object, ...problem })));
  }
}
