import { computed, inject, provide, type ComputedRef, type InjectionKey } from 'vue';
import { resolveDimension, type Dimension, type FixedDimension } from '../../solver/model/dimensions';
import type { Collection } from '../../solver/model/fields';
import { valueAt, type FieldPath } from '../../solver/model/references';
import type { Field } from './schema';

export interface Change {
  path: FieldPath;
  /** Names the field in the undo step. */
  label: string;
  /** The new value, from the old one of each object. Undefined removes it. */
  update: (old: unknown) => unknown;
  /** Binds the number to parameters. */
  expression?: string;
}

/** What the fields of a form read and write: the selected objects, the project, or the choices of a task. */
export interface Editing {
  roots: () => readonly unknown[];
  collection?: () => Collection | undefined;
  apply: (change: Change) => void;
  /** Absent where numbers cannot be bound. */
  expressionAt?: (path: FieldPath) => string | undefined;
  /** Whether a dimension that depends on a DOF is that of a rotation, where the path does not tell. */
  isRotation?: () => boolean;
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
    update: (change) => editing.apply({ path: props.path, label: props.label, update: (old) => change(old as T) }),
  };
}

export function isRotationAt(editing: Editing, path: FieldPath): boolean {
  return path[0] === 'dofs' ? String(path[1]).startsWith('r') : (editing.isRotation?.() ?? false);
}

const MOTION_DIMENSIONS: Record<string, Dimension> = {
  displacement: 'dofPosition',
  velocity: 'dofVelocity',
  acceleration: 'dofAcceleration',
};

/** Undefined where the use decides, as for the amplitude of a function. */
export function dimensionAt(editing: Editing, field: Field, path: FieldPath): FixedDimension | undefined {
  const collection = editing.collection?.();
  if (field.dimension === 'none' && (collection === 'functions' || collection === 'blocks')) return undefined;
  const isMotion = path.at(-2) === 'motion';
  const prescribed = isMotion && MOTION_DIMENSIONS[String(valueAt(editing.roots()[0], [...path.slice(0, -1), 'of']))];
  const dimension = prescribed || field.dimension;
  return dimension && resolveDimension(dimension, isRotationAt(editing, path));
}
