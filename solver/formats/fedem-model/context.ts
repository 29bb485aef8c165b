import { InputError, type Problem } from '../../base/errors';
import type { Collection, Quantity } from '../../model/fields';
import type { ProjectInput } from '../../model/project';
import { folderOf, isAbsolutePath, normalizePath } from '../files';
import type { Block } from './block';
import type { Database } from './database';

export type Draft<C extends Collection> = NonNullable<ProjectInput[C]>[number];
export type WithoutId<T> = T extends unknown ? Omit<T, 'id'> : never;
type Drafts = { [C in Collection]?: Draft<C>[] };

/** A step that scales the inputs from nothing, before the start time. */
export interface RampUp {
  /** The ids of the factor, from 0 to 1, and of the time that inputs see. */
  factor: string;
  time: string;
}

/** The state of one import: what has been made of the model, and what has to be said about it. */
export class Context {
  readonly objects: Drafts = {};
  /** The block behind each id, for messages. */
  readonly origins = new Map<string, Block>();
  readonly errors: Problem[] = [];
  readonly notes: Problem[] = [];
  /** The objects that a curve or a sensor reads. */
  readonly observed = new Set<Block>();
  rampUp?: RampUp;
  /** Why an object cannot give a result. It can be asked once all physical objects are made. */
  quantityFault?: (quantity: Quantity) => string | undefined;
  private readonly said = new Set<string>();
  private readonly made = new Map<Block, string | InputError>();

  constructor(readonly model: Database) {}

  identity(block: Block): { id: string; name: string; group?: string } {
    const group = this.model.ancestors(block).map(({ label, title }) => label.replaceAll('/', '-') || title);
    return { id: block.id, name: block.label || block.title, group: group.join('/') || undefined };
  }

  add<C extends Collection>(collection: C, origin: Block, object: Draft<C>): string {
    const list: Draft<C>[] = (this.objects[collection] ??= []);
    list.push(object);
    this.origins.set(object.id, origin);
    return object.id;
  }

  /** Converts a shared object the first time it is asked for. */
  once(block: Block, convert: () => string): string {
    let outcome = this.made.get(block);
    if (outcome === undefined) {
      outcome = caught(convert);
      this.made.set(block, outcome);
    }
    if (outcome instanceof InputError) throw outcome;
    return outcome;
  }

  report(problem: Problem): void {
    const key = `${problem.line} ${problem.message}`;
    if (this.said.has(key)) return;
    this.said.add(key);
    (problem.severity === 'error' ? this.errors : this.notes).push(problem);
  }

  tell(severity: Problem['severity'], block: Block, rest: string, field?: string): void {
    this.report({ severity, message: block.says(rest), ...block.location(field) });
  }

  /** Runs a step that the physics depends on. The import goes on past a refusal, so as to list them all. */
  attempt<T>(step: () => T): T | undefined {
    const outcome = caught(step);
    if (!(outcome instanceof InputError)) return outcome;
    for (const problem of outcome.problems) this.report(problem);
    return undefined;
  }

  each(kinds: readonly string[], convert: (block: Block) => unknown): void {
    for (const block of this.model.all(...kinds)) this.attempt(() => convert(block));
  }

  /** Runs a step that the physics does not depend on: a refusal leaves the object out, with a note. */
  dispensable<T>(block: Block, step: () => T): T | undefined {
    const outcome = caught(step);
    if (!(outcome instanceof InputError)) return outcome;
    const [{ message }] = outcome.problems;
    const own = block.says('');
    this.tell('note', block, `is left out: ${message.startsWith(own) ? `it ${message.slice(own.length)}` : message}`);
    return undefined;
  }

  /** A path as the project stores it: relative to the model's folder. */
  projectPath(path: string): string {
    const folder = folderOf(this.model.path);
    const from = folder === '.' ? [] : folder.replace(/\/$/, '').split('/');
    const to = normalizePath(path).split('/');
    let shared = 0;
    while (shared < from.length && from[shared] === to[shared]) shared++;
    if (shared === 0 && isAbsolutePath(path)) return path;
    return [...from.slice(shared).map(() => '..'), ...to.slice(shared)].join('/');
  }
}

function caught<T>(step: () => T): T | InputError {
  try {
    return step();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Leaves a default out of the project. */
export function unless<T>(fallback: T, value: T): T | undefined {
  return value === fallback ? undefined : value;
}

/** Undefined if no field has a value. */
export function unlessEmpty<T extends object>(object: T): T | undefined {
  return Object.values(object).some((value) => value !== undefined) ? object : undefined;
}
