import { computed, inject, provide, type ComputedRef, type InjectionKey } from 'vue';
import { resolveDimension, type Dimension, type FixedDimension } from '../../solver/model/dimensions';
import type { Collection } from '../../solver/model/fields';
import { valueAt, type FieldPath } from '../../solver/model/references';
import type { Field } from './schema';

/** One entry was put into a list, or taken out of it. */
export interface Shift {
  at: number;
  by: 1 | -1;
}

export interface Change {
  path: FieldPath;
  /** Names the field in the undo step. */
  label: string;
  /** The new value, from the old one of each object. Undefined removes it. */
  update: (old: unknown) => unknown;
  /** Binds the number to parameters. */
  expression?: string;
  /** Lets the bindings of a list's entries go with them. */
  shift?: Shift;
}

/** What the fields of a form read and write: the selected objects, the project, or the choices of a task. */
export interface Editing {
  roots: () => readonly unknown[];
  collection?: () => Collection | undefined;
  apply: (change: Change) => void;
  /** Absent where numbers cannot be bound. */
  expressionAt?: (path: FieldPath) => string | undefined;
  /** Whether a dimension that depends on a DOF is that of a rotation, for a root whose path does not tell. */
  isRotation?: (root: number) => boolean;
}

export interface FieldProps<F extends Field = Field> {
  field: F;
  path: FieldPath;
  label: string;
}

interface FieldState<T> {
  editing: Editing;
  /** Undefined where it is absent, or differs between the objects. */
  value: ComputedRef<T | undefined>;
  mixed: ComputedRef<boolean>;
  set: (value: T | undefined, expression?: string) => void;
  setShifted: (list: T | undefined, shift: Shift) => void;
  update: (change: (old: T) => T | undefined) => void;
}

const EDITING: InjectionKey<Editing> = Symbol('editing');

export function provideEditing(editing: Editing): void {
  provide(EDITING, editing);
}

export function useEditing(): Editing {
  const editing = inject(EDITING);
  if (!editing) throw new Error('A field must be inside a form.');
  return editing;
}

export function valuesAt(editing: Editing, path: FieldPath): unknown[] {
  return editing.roots().map((root) => valueAt(root, path) ?? undefined);
}

export function useField<T>(props: { readonly path: FieldPath; readonly label: string }): FieldState<T> {
  const editing = useEditing();
  const values = computed(() => valuesAt(editing, props.path));
  const mixed = computed(() => {
    const [first, ...others] = values.value;
    return others.some((other) => other !== first && JSON.stringify(other) !== JSON.stringify(first));
  });
  return {
    editing,
    mixed,
    value: computed(() => (mixed.value ? undefined : (values.value[0] as T))),
    set: (value, expression) =>
      editing.apply({ path: props.path, label: props.label, update: () => value, expression }),
    setShifted: (list, shift) => editing.apply({ path: props.path, label: props.label, update: () => list, shift }),
    update: (change) => editing.apply({ path: props.path, label: props.label, update: (old) => change(old as T) }),
  };
}

export function isRotationAt(editing: Editing, path: FieldPath, root = 0): boolean {
  return path[0] === 'dofs' ? String(path[1]).startsWith('r') : (editing.isRotation?.(root) ?? false);
}

const MOTION_DIMENSIONS: Record<string, Dimension> = {
  displacement: 'dofPosition',
  velocity: 'dofVelocity',
  acceleration: 'dofAcceleration',
};

/** Undefined where the use decides, as for the amplitude of a function. */
export function dimensionAt(editing: Editing, field: Field, path: FieldPath, root = 0): FixedDimension | undefined {
  const collection = editing.collection?.();
  if (field.dimension === 'none' && (collection === 'functions' || collection === 'blocks')) return undefined;
  const isMotion = path.at(-2) === 'motion' && path.at(-1) === 'value';
  const prescribed =
    isMotion && MOTION_DIMENSIONS[String(valueAt(editing.roots()[root], [...path.slice(0, -1), 'of']))];
  const dimension = prescribed || field.dimension;
  return dimension && resolveDimension(dimension, isRotationAt(editing, path, root));
}

/** As for a displacement and a velocity that are edited together: no one number can serve both. */
export function hasMixedUnits(editing: Editing, field: Field, path: FieldPath): boolean {
  return new Set(editing.roots().map((_, root) => dimensionAt(editing, field, path, root))).size > 1;
}
