import type { ModeSet } from '../../solver/analysis/observer';
import type { Problem } from '../../solver/base/errors';
import type { Vector3 } from '../../solver/base/geometry';
import type { Project } from '../../solver/model/project';
import type { ResultLayout } from '../../solver/model/result-layout';
import type { StudyReport } from '../../solver/post/study-summary';
import type { ReductionReport } from '../../solver/reduction/reduced-part';

/** A project opened in the window. The window edits `project`; the Node side remembers where its files are. */
export interface OpenDocument {
  /** Names the document in later calls. */
  document: string;
  title: string;
  /** Absent for a new project, an example or a Fedem model: saving needs a path. */
  path?: string;
  /** File paths in it stay valid while it is open, wherever it is saved. An absolute path is saved as a relative one. */
  project: Project;
  /** It holds recovered changes that no file has. */
  unsaved: boolean;
  /** What an importer skipped or assumed. */
  notes: Problem[];
}

export interface Startup {
  version: string;
  manualFolder: string;
  /** The file named on the command line, or opened from the desktop. */
  path?: string;
  recent: RecentFile[];
  examples: Example[];
  recoveries: Recovery[];
  settings: Record<string, unknown>;
}

export interface RecentFile {
  path: string;
  title: string;
  /** Milliseconds since 1970. */
  openedAt: number;
}

export interface Example {
  id: string;
  title: string;
  description: string;
  /** A data URL. */
  thumbnail?: string;
}

/** Changes that were never saved, left by a window that did not close its document. */
export interface Recovery {
  id: string;
  title: string;
  path?: string;
  savedAt: number;
}

export interface FolderListing {
  path: string;
  /** Absent at the root. */
  parent?: string;
  /** Folders first, then by name. */
  entries: { name: string; path: string; isFolder: boolean }[];
  /** Shortcuts, such as the home folder. */
  places: { name: string; path: string }[];
}

export interface CheckResult {
  problems: Problem[];
  /** Absent while errors prevent the count. */
  freeDofs?: number;
  /** The unconstrained motions, as modes. */
  motions?: ModeSet;
  /** Of the rows in `motions`. */
  layout?: ResultLayout;
}

/** A cylindrical face, in the part's axes. */
interface Bore {
  centre: Vector3;
  axis: Vector3;
  radius: number;
  length: number;
  /** As in `PartGeometry.faceOf`; -1 for a round edge of a shell. */
  face: number;
  /** A point that picks it as the `face` of a spider. */
  point: Vector3;
}

/** What is drawn of a mesh, in the part's axes and the project's units. A vertex is a node of the mesh. */
export interface PartGeometry {
  /** x, y, z of each vertex. */
  positions: Float32Array;
  /** The same in full precision, for snapping. */
  coordinates: Float64Array;
  /** The id in the mesh of each vertex. */
  nodeIds: Int32Array;
  /** Three vertices each, anticlockwise from outside on a solid. */
  triangles: Uint32Array;
  /** Two vertices each: sharp edges, and the free edges of shells. */
  featureEdges: Uint32Array;
  /** Two vertices each: the edges of the elements on the surface. */
  meshEdges: Uint32Array;
  /** Two vertices each: beams and rods. */
  lines: Uint32Array;
  /** Two vertices each: the legs of spiders, bushes and springs. */
  spiderLines: Uint32Array;
  /** The smooth face of each triangle: what the `face` of a spider joins. */
  faceOf: Uint32Array;
  bores: Bore[];
  /** The interface that the file declares. */
  interfaceNodes: { id: number; position: Vector3 }[];
  bounds: { min: Vector3; max: Vector3 };
  nodeCount: number;
  elementCount: number;
  nodeSets: string[];
  elementSets: string[];
  loadCases: number[];
  mass: number;
  centreOfMass: Vector3;
  /** About the centre of mass; 3 x 3, row-major. */
  inertia: number[];
  notes: Problem[];
}

/** Displacements of the vertices of a `PartGeometry`, in the part's axes: value (k, vertex, axis) of `count` shapes. */
export interface SurfaceShapes {
  count: number;
  vertexCount: number;
  /** At (k · vertexCount + vertex) · 3 + axis. */
  values: Float32Array;
  /** A full nonlinear part has no values. Each vertex moves by the three coordinates from six times its entry here. */
  nodes?: Int32Array;
}

export interface PartReduction {
  report: ReductionReport;
  size: number;
  modeCount: number;
  /** The elastic free-free modes of the reduced part, each scaled to a largest displacement of 1. */
  frequencies: number[];
  shapes: SurfaceShapes;
}

type RunState = 'running' | 'finished' | 'failed' | 'cancelled' | 'interrupted';

export interface RunSummary {
  run: string;
  /** One more than the highest of the project's runs when it started. */
  number: number;
  /** Milliseconds since 1970. */
  startedAt: number;
  /** How long it has run. */
  seconds: number;
  state: RunState;
  /** How many rows can be read now. */
  rowCount: number;
  /** How many sets of eigenmodes can be read now. */
  modeSetCount: number;
  /** Notes, warnings, and the cause of a failure. */
  problems: Problem[];
}

export interface RunProgress extends RunSummary {
  document: string;
  stage: string;
  /** Of the stage, from 0 to 1. */
  fraction: number;
  secondsLeft?: number;
  /** The last row's. */
  step?: { time: number; timeStep: number; iterations: number };
}

export interface StoredRun extends RunSummary {
  /** The model that made it, as it was given to `startRun`. */
  project: Project;
  /** Absent until the first row. */
  layout?: ResultLayout;
  /** A mesh or table that it read has changed since. */
  filesChanged: boolean;
}

export interface QuantityValues {
  /** One array for each quantity asked for; NaN where the run has no value. */
  values: Float64Array[];
  /** In a frequency sweep, in radians. */
  phases?: Float64Array[];
}

export interface Rows {
  width: number;
  count: number;
  /** Row after row. */
  values: Float64Array;
}

export interface StudyView {
  /** The folder of its results. */
  path: string;
  report: StudyReport;
  /** Why the results are out of date. */
  changes: string[];
}

export interface StudyEnvelopes {
  x: Float64Array;
  outputs: { min: Float64Array; max: Float64Array }[];
}

/** What the Node side tells the window unasked. */
export interface Events {
  /** About ten times a second while a run lasts, and once with its last state. */
  runProgress: RunProgress;
  /** Of a `reducePart` call. */
  reductionProgress: { part: string; stage: string; fraction: number };
  /** Of a `runStudy` call. */
  studyProgress: { stage: string; fraction: number };
  /** Of an envelope, a fatigue assessment, a report or an export. */
  postProgress: { stage: string; fraction: number };
  verificationProgress: { stage: string; fraction: number };
  fileChanged: { document: string; path: string; removed: boolean };
  /** The id of a chosen entry of `setMenu`. */
  menuCommand: { command: string };
  /** The desktop asks to open a file. */
  openRequested: { path: string };
  /** The user closes a window with unsaved changes: prompt, then call `closeWindow`. */
  closeRequested: Record<string, never>;
}

export type Emit = <Name extends keyof Events>(name: Name, payload: Events[Name]) => void;
