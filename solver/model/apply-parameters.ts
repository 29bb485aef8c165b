import { InputError } from '../base/errors';
import { compileExpression, isReservedName, type Scope } from './expression';
import type { Binding, Parameter } from './parameters';
import { displayName, indexObjects, projectSchema, type Project } from './project';

const MAX_CHAIN = 200;

function evaluate(text: string, scope: Scope, label: string, object: string | undefined): number {
  const { root } = compileExpression(text, scope, { label, object });
  root.evaluate(false);
  if (Number.isFinite(root.value)) return root.value;
  throw new InputError(`The expression of ${label} gives ${root.value}, which is not a finite number.`, { object });
}

function parametersByName(parameters: readonly Parameter[]): Map<string, Parameter> {
  const byName = new Map<string, Parameter>();
  for (const parameter of parameters) {
    const { name, id } = parameter;
    if (byName.has(name)) throw new InputError(`Two parameters are named '${name}'. Rename one.`, { object: id });
    if (isReservedName(name))
      throw new InputError(`'${name}' has a meaning in expressions. Rename the parameter.`, { object: id });
    byName.set(name, parameter);
  }
  return byName;
}

/** The value of each parameter, by name. */
export function parameterValues(parameters: readonly Parameter[]): Map<string, number> {
  const byName = parametersByName(parameters);
  const values = new Map<string, number>();
  const open: string[] = [];
  const valueOf = (name: string): number | undefined => {
    const parameter = byName.get(name);
    if (!parameter || values.has(name)) return values.get(name);
    const { id: object, value } = parameter;
    if (open.includes(name)) {
      const cycle = [...open.slice(open.indexOf(name)), name].join(' → ');
      throw new InputError(`Parameter '${name}' depends on itself: ${cycle}. Give one a number.`, { object });
    }
    if (open.push(name) > MAX_CHAIN)
      throw new InputError(`Parameter '${name}' is in a chain longer than the limit of ${MAX_CHAIN}.`, { object });
    values.set(name, typeof value === 'number' ? value : evaluate(value, valueOf, `parameter '${name}'`, object));
    open.pop();
    return values.get(name);
  };
  for (const name of byName.keys()) valueOf(name);
  return values;
}

function override(parameters: Parameter[], name: string, value: number): void {
  const parameter = parameters.find((candidate) => candidate.name === name);
  if (!parameter) {
    const known = parameters.map((candidate) => candidate.name).join(', ') || 'none';
    throw new InputError(`There is no parameter '${name}'. The project has: ${known}.`);
  }
  if (!Number.isFinite(value)) throw new InputError(`Parameter '${name}' needs a finite number, not ${value}.`);
  parameter.value = value;
}

function child(parent: unknown, key: string | number): unknown {
  const isOwn = typeof parent === 'object' && parent !== null && Object.hasOwn(parent, key);
  return isOwn && !(Array.isArray(parent) && key === 'length') ? Reflect.get(parent, key) : undefined;
}

function bind(root: object, { path, expression, object }: Binding, label: string, scope: Scope): void {
  const parent = path.slice(0, -1).reduce(child, root);
  const key = path[path.length - 1];
  if (typeof child(parent, key) !== 'number')
    throw new InputError(`There is no number at ${label}. Give the field a value, or remove its binding.`, { object });
  Reflect.set(parent as object, key, evaluate(expression, scope, label, object));
}

/** A copy of the project in which parameters named in `overrides` have those values, and bound fields are set. */
export function applyParameters(project: Project, overrides: Readonly<Record<string, number>> = {}): Project {
  const copy = JSON.parse(JSON.stringify(project)) as Project;
  for (const [name, value] of Object.entries(overrides)) override(copy.parameters, name, value);
  const values = parameterValues(copy.parameters);
  if (copy.bindings.length === 0) return copy;
  const objects = indexObjects(copy);
  const bound = new Set<string>();
  for (const binding of copy.bindings) {
    const { object, path } = binding;
    const found = object === undefined ? undefined : objects.get(object);
    if (object !== undefined && (!found || found.collection === 'parameters'))
      throw new InputError(`A binding refers to '${object}', which is no object of the model. Remove the binding.`);
    const label = `${path.join('.')} of ${found ? `'${displayName(found.object)}'` : 'the project'}`;
    const key = JSON.stringify([object, path.map(String)]);
    if (bound.has(key)) throw new InputError(`Two bindings set ${label}. Remove one.`, { object });
    bound.add(key);
    bind(found?.object ?? copy, binding, label, (name) => values.get(name));
  }
  return validated(copy);
}

function validated(project: Project): Project {
  const result = projectSchema.safeParse(project);
  if (result.success) return result.data;
  throw new InputError(
    result.error.issues.map(({ path, message }) => {
      const [list, index, ...rest] = path as (string | number)[];
      const owner = typeof index === 'number' ? child(child(project, list), index) : undefined;
      const object = child(owner, 'id') as string | undefined;
      const field = object === undefined ? path.join('.') : `${rest.join('.')} of '${child(owner, 'name') || object}'`;
      return { severity: 'error', message: `The parameters give ${field} an impossible value. ${message}.`, object };
    }),
  );
}
