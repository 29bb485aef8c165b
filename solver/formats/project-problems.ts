import type { z } from 'zod';
import type { Problem } from '../base/errors';
import { NOUNS } from '../model/check-names';
import { capitalised } from '../base/words';
import type { Collection } from '../model/fields';
import { nameOf } from '../model/project';
import { valueAt, type FieldPath } from '../model/references';
import { formatNumber } from '../model/units';

const MOST_PROBLEMS = 50;

type Issue = z.core.$ZodIssue;

/** Of a union's alternatives, the one with the value's type has the telling faults. */
function leaves(issue: Issue): Issue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const fitting = issue.errors.filter(
    (issues) => !issues.some((i) => i.code === 'invalid_type' && i.path.length === 0),
  );
  if (fitting.length !== 1) return [issue];
  return fitting[0].flatMap((inner) => leaves({ ...inner, path: [...issue.path, ...inner.path] }));
}

/** What a refused number should have been, such as "at least 0". Undefined for any other fault. */
export function numberDemand(issue: Issue): string | undefined {
  if (issue.code === 'too_small' && issue.origin === 'number') {
    return `${issue.inclusive ? 'at least' : 'more than'} ${formatNumber(Number(issue.minimum))}`;
  }
  if (issue.code === 'too_big' && issue.origin === 'number') {
    return `${issue.inclusive ? 'at most' : 'less than'} ${formatNumber(Number(issue.maximum), 10)}`;
  }
  return issue.code === 'invalid_type' && issue.expected === 'int' ? 'a whole number' : undefined;
}

function faultOf(issue: Issue, value: unknown): string {
  if (issue.code === 'unrecognized_keys') return 'is not a field here. Check its spelling, or remove it';
  if (value === undefined) return 'is missing';
  if (issue.code === 'invalid_type' && issue.expected === 'number') return 'must be a finite number';
  if (issue.code === 'too_small' && issue.origin === 'string' && value === '') return 'is empty';
  const demand = numberDemand(issue);
  if (demand) return `must be ${demand}`;
  const choices = /^Invalid (?:discriminator value. Expected|option: expected one of) (.*)/.exec(issue.message)?.[1];
  if (choices) return `must be one of ${choices}`;
  return `is wrong. ${issue.message.replace(/^Invalid input: e/, 'E').replace(/^Invalid input$/, 'It has the wrong type')}`;
}

function pathText(path: FieldPath): string {
  return path.map((key, index) => (typeof key === 'number' ? `[${key}]` : index ? `.${key}` : key)).join('');
}

function problemOf(fault: string, path: FieldPath, project: unknown): Problem {
  const noun = Object.hasOwn(NOUNS, path[0] ?? '') ? NOUNS[path[0] as Collection] : undefined;
  const { id, name } = (valueAt(project, path.slice(0, 2)) ?? {}) as Record<string, unknown>;
  if (!noun || typeof id !== 'string' || path.length < 3) {
    return { severity: 'error', message: `${path.length ? `"${pathText(path)}"` : 'The project'} ${fault}.` };
  }
  const subject = capitalised(nameOf(noun, { id, name: typeof name === 'string' ? name : undefined }));
  return { severity: 'error', object: id, message: `${subject}: "${pathText(path.slice(2))}" ${fault}.` };
}

/** The schema's complaints as problems that name the object and the field. */
export function schemaProblems(error: z.ZodError, project: unknown): { problem: Problem; path: FieldPath }[] {
  return error.issues
    .slice(0, MOST_PROBLEMS)
    .flatMap(leaves)
    .flatMap((issue) => {
      const at = issue.path as FieldPath;
      const paths = issue.code === 'unrecognized_keys' ? issue.keys.map((key) => [...at, key]) : [at];
      return paths.map((path) => ({ path, problem: problemOf(faultOf(issue, valueAt(project, path)), path, project) }));
    })
    .slice(0, MOST_PROBLEMS);
}
