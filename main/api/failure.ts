import { AnalysisError, CancelledError, InputError, type Problem } from '../../solver/base/errors';

/** An error in a form that crosses threads and processes. */
export interface Failure {
  kind: 'input' | 'analysis' | 'cancelled' | 'internal';
  problems: Problem[];
}

export type Outcome<Value = unknown> = { value: Value } | { failure: Failure };

export function toFailure(error: unknown): Failure {
  if (error instanceof InputError) return { kind: 'input', problems: [...error.problems] };
  if (error instanceof CancelledError) return { kind: 'cancelled', problems: [] };
  if (error instanceof AnalysisError) {
    return { kind: 'analysis', problems: [{ severity: 'error', message: error.message, ...error.location }] };
  }
  const message = error instanceof Error ? error.message : String(error);
  return { kind: 'internal', problems: [{ severity: 'error', message }] };
}

export function toError({ kind, problems }: Failure): Error {
  if (kind === 'input') return new InputError(problems);
  if (kind === 'cancelled') return new CancelledError();
  const { message, object, file, line } = problems[0];
  return kind === 'analysis' ? new AnalysisError(message, { object, file, line }) : new Error(message);
}

export async function outcomeOf<Value>(work: () => Value | Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}
