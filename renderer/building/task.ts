import type { Component } from 'vue';
import type { z } from 'zod';
import type { PartGeometry } from '../../main/api/types';
import type { MeshSource } from '../../solver/model/mesh-source';
import type { Located, Project } from '../../solver/model/project';
import type { Place } from './picking-store';

export interface TaskContext {
  project: Project;
  selected: readonly Located[];
  /** The selection is only what the last task made, not the user's choice. */
  isLeftOver?: boolean;
  file?: string;
}

export interface PlaceWanted {
  label: string;
  prompt: string;
  /** What a place on no part is called. Absent: it must be on a part or a triad. */
  elsewhere?: string;
}

/** What the user has given, when the task is carried out. */
export interface TaskInput<Choices> extends TaskContext {
  choices: Choices;
  places: Place[];
  /** Of the mesh that `mesh` names. */
  geometry?: PartGeometry;
}

/** A step of modelling as the user thinks of it, such as "join these two". Its form is derived from its schema. */
export interface Task<Choices = Record<string, unknown>> {
  title: string;
  /** The label of the button that carries it out. */
  action: string;
  icon: Component;
  shortcut?: string;
  schema: z.ZodType<Choices>;
  /** Where to start. With several, they are shown as tiles. */
  presets: { label: string; icon?: Component; help?: string; choices: (context: TaskContext) => Choices }[];
  places?: PlaceWanted[];
  /** The choice that names the object worked on. It follows the selection. */
  subject?: string;
  /** Fields that the present choices leave without meaning. */
  omit?(choices: Choices): string[];
  isRotation?(choices: Choices, project: Project): boolean;
  /** A mesh whose size and mass to show. */
  mesh?(choices: Choices): MeshSource;
  /** Why it cannot be carried out yet. */
  obstacle?(choices: Choices, context: TaskContext): string | undefined;
  /** Changes the draft, and returns what to select. */
  finish(draft: Project, input: TaskInput<Choices>): string[];
}
