import type { z } from 'zod';
import { InputError } from '../../solver/base/errors';
import { numberDemand } from '../../solver/formats/project-problems';
import { describeObject } from '../../solver/model/check-names';
import { capitalised } from '../../solver/base/words';
import { COLLECTIONS, projectSchema, type Located, type Project, type ProjectObject } from '../../solver/model/project';
import { schemaOf } from '../../solver/model/references';

/** Why the schema refuses a value; undefined if it does not. */
export function faultOf(schema: z.ZodType, value: unknown): string | undefined {
  const issue = schema.safeParse(value).error?.issues[0];
  if (!issue) return undefined;
  const demand = numberDemand(issue);
  return `${issue.path.length > 0 ? `${issue.path.join('.')}: ` : ''}${demand ? `Must be ${demand}` : issue.message}.`;
}

/** Refuses an edit that would leave a project which could be saved but not opened again. */
export function validateChanges(before: Project, after: Project): void {
  for (const collection of COLLECTIONS.filter((key) => before[key] !== after[key])) {
    const untouched = new Set<ProjectObject>(before[collection]);
    for (const object of after[collection]) {
      const fault = untouched.has(object) ? undefined : faultOf(schemaOf(collection), object);
      if (fault) throw new InputError(`${capitalised(describeObject({ collection, object } as Located))}: ${fault}`);
    }
  }
  const emptied = Object.fromEntries(COLLECTIONS.map((collection) => [collection, []]));
  const fault = faultOf(projectSchema, { ...after, ...emptied });
  if (fault) throw new InputError(fault);
}
