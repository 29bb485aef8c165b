import { writeSync } from 'node:fs';
import { describeProblem, type Problem } from '../../solver/base/errors';

/** A log gets a line now and then; a terminal gets one line that is rewritten. */
const LOG_MILLISECONDS = 5000;
const TERMINAL_MILLISECONDS = 80;
const CLEAR_LINE = '\r\x1b[K';

let shownAt = -Infinity;
let lineIsOpen = false;

/** Names from a model must not drive the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

/** At once, since the event loop does not turn while a model is being solved. */
function write(text: string): void {
  try {
    writeSync(2, text);
  } catch {
    process.stderr.write(text);
  }
}

function clearProgress(): void {
  if (lineIsOpen) write(CLEAR_LINE);
  lineIsOpen = false;
}

export function printMessage(text: string): void {
  clearProgress();
  write(`${printable(text)}\n`);
}

export function printProblem(problem: Problem): void {
  printMessage(describeProblem({ ...problem, message: `${problem.severity}: ${problem.message}` }));
}

export function showProgress(stage: string, fraction: number, secondsLeft?: number): void {
  const { isTTY, columns } = process.stderr;
  if (performance.now() - shownAt < (isTTY ? TERMINAL_MILLISECONDS : LOG_MILLISECONDS)) return;
  shownAt = performance.now();
  const left = secondsLeft === undefined ? '' : `, ${Math.ceil(secondsLeft)} s left`;
  const text = printable(`${stage} ${Math.floor(100 * fraction)}%${left}`);
  write(isTTY ? CLEAR_LINE + text.slice(0, (columns || 80) - 1) : `${text}\n`);
  lineIsOpen = isTTY;
}

/** The result of a command, on standard output. */
export function printResult(json: boolean | undefined, value: unknown, text: string): void {
  clearProgress();
  console.log(json ? JSON.stringify(value) : printable(text));
}
