import { z } from 'zod';
import type { Bode } from '../../solver/analysis/linearise/bode';
import type { Plant } from '../../solver/analysis/linearise/plant';
import type { ModeSet } from '../../solver/analysis/observer';
import type { Verification } from '../../solver/analysis/verify';
import type { Table } from '../../solver/formats/table';
import { quantitySchema } from '../../solver/model/fields';
import { meshSourceSchema, unitsSchema } from '../../solver/model/mesh-source';
import type { ProjectInput } from '../../solver/model/project';
import type { Comparison } from '../../solver/reduction/compare';
import type { FloatingResult } from './floating-types';
import { SIDES, type Painted } from '../../solver/post/contours';
import type { StressField } from '../../solver/post/stress-field';
import { MEASURE_NAMES } from '../../solver/post/tensors';
import { EXPORT_FORMATS, type FatigueResult, type HotSpotDetail } from './post-types';
import type * as T from './types';

interface Method<Schema extends z.ZodType, Result> {
  input: Schema;
  /** Never set: it carries the type. */
  result?: Result;
}

function returns<Result = void>() {
  return <Shape extends z.ZodRawShape>(shape: Shape): Method<z.ZodObject<Shape, z.core.$strict>, Result> => ({
    input: z.strictObject(shape),
  });
}

const id = z.string().min(1).max(200);
const path = z.string().min(1).max(4096);
const index = z.number().int().nonnegative();
const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array);
const fileName = z.string().regex(/^(?!\.+$)[^/\\\0]{1,255}$/);

/** The project as edited. Handlers check it, so that its faults come back as problems naming their objects. */
const project = z.custom<ProjectInput>((value) => typeof value === 'object' && value !== null);
const model = { document: id, project };

/** Extensions have no dot. */
const filters = z.array(z.strictObject({ name: z.string(), extensions: z.array(z.string()) }));

export type MenuItem =
  | 'separator'
  | { label: string; items: MenuItem[] }
  | { command: string; label: string; accelerator?: string; enabled?: boolean; checked?: boolean };

const menu = z.strictObject({ label: z.string(), items: z.array(z.lazy(() => menuItem)) });
const menuItem: z.ZodType<MenuItem, MenuItem> = z.union([
  menu,
  z.literal('separator'),
  z.strictObject({
    command: id,
    label: z.string(),
    /** Such as "CmdOrCtrl+S". It is only shown: the window handles the keys. */
    accelerator: z.string().optional(),
    enabled: z.boolean().optional(),
    checked: z.boolean().optional(),
  }),
]);

const contour = z.strictObject({
  of: z.enum(['stress', 'strain']),
  measure: z.enum(MEASURE_NAMES),
  side: z.enum(SIDES),
});
/** A stored run, assessed with the checks and gauges of the project as it is now; or one of its duty cycles. */
const assessed = { run: id, project, dutyCycle: id.optional() };

/** What is recovered from a stored run. The long ones send `postProgress` events, and stop at `cancelPost`. */
const POST_METHODS = {
  readStressField: returns<StressField>()({ run: id, part: id }),
  readEnvelope: returns<Painted>()({ run: id, part: id, contour }),
  readPointHistory: returns<Float64Array>()({ run: id, part: id, contour, point: index }),
  /** Of a gauge that the run may not have had. */
  readGauge: returns<Float64Array>()({ run: id, project, quantity: quantitySchema }),
  assessFatigue: returns<FatigueResult>()(assessed),
  readHotSpot: returns<HotSpotDetail>()({
    ...assessed,
    spot: z.object({ check: id, part: id, point: index, channel: index }),
  }),
  /** HTML or PDF, by the extension. */
  writeReport: returns()({ ...assessed, path, warnings: z.array(z.string()) }),
  /** Gives the files that it wrote. */
  exportRun: returns<string[]>()({ run: id, project, format: z.enum(EXPORT_FORMATS), path, graph: id.optional() }),
  cancelPost: returns()({}),
};
export type PostMethod = keyof typeof POST_METHODS;

/** Everything that the window can ask of the Node side. main/services/handlers.ts answers all but each `NativeMethod`. */
export const METHODS = {
  startup: returns<T.Startup>()({}),
  setSetting: returns()({ key: id, value: z.json() }),

  newProject: returns<T.OpenDocument>()({ units: unitsSchema.optional() }),
  /** A .limber project or a Fedem model. */
  openProject: returns<T.OpenDocument>()({ path }),
  openExample: returns<T.OpenDocument>()({ id }),
  /** With `path`, it is Save As. */
  saveProject: returns<{ path: string; title: string }>()({ ...model, path: path.optional() }),
  /** Also drops its autosave, and cancels its runs. */
  closeProject: returns()({ document: id }),
  /** Call it soon after each edit. Without `project` it drops the autosave, as when edits were undone. */
  autosave: returns()({ document: id, project: project.optional() }),
  recover: returns<T.OpenDocument>()({ id }),
  discardRecovery: returns()({ id }),

  /** For the browser's file dialog. Absent: the working folder. */
  listFolder: returns<T.FolderListing>()({ path: path.optional() }),
  /** Keeps files dropped on a browser, which hides their paths, in one folder. Use `api.droppedPaths`. */
  storeDropped: returns<string[]>()({ files: z.array(z.strictObject({ name: fileName, bytes })) }),
  writeFile: returns()({ path, bytes }),

  /** These four need `api.native`. A dialog gives undefined when it is dismissed. */
  chooseFile: returns<string | undefined>()({
    mode: z.enum(['open', 'save']),
    title: z.string(),
    filters,
    defaultPath: path.optional(),
  }),
  setMenu: returns()({ menus: z.array(menu) }),
  /** While `unsaved`, closing the window sends `closeRequested` instead. */
  setWindowState: returns()({ unsaved: z.boolean() }),
  closeWindow: returns()({}),

  check: returns<T.CheckResult>()(model),
  /** Of a part's `mesh` or `shape`, or of a file about to be imported. `project` gives the units and materials. */
  meshGeometry: returns<T.PartGeometry>()({ ...model, mesh: meshSourceSchema }),
  reducePart: returns<T.PartReduction>()({ ...model, part: id }),
  /** These two send `postProgress` events, and stop at `cancelPost`. */
  compareMethods: returns<Comparison>()({ ...model, part: id, count: index.min(1).max(200) }),
  analyseFloating: returns<FloatingResult>()({ ...model, part: id }),
  cancelReduction: returns()({ part: id }),
  linearise: returns<{ plant: Plant; bode: Bode }>()({
    ...model,
    request: z.strictObject({ inputs: z.array(id), outputs: z.array(id), time: z.number().optional() }),
    sweep: z.strictObject({ from: z.number(), to: z.number(), points: z.number() }),
  }),
  cancelLinearisation: returns()({}),
  /** Compares a reduced part with its full mesh. `verificationProgress` events come meanwhile. */
  verifyPart: returns<Verification>()({ ...model, part: id, until: z.number().optional() }),
  cancelVerification: returns()({}),
  /** The file of a table function, or measured data. A relative path is the project's. */
  readTable: returns<Table>()({ document: id, path }),

  readStudy: returns<T.StudyView>()({ ...model, study: id }),
  readStudyEnvelopes: returns<T.StudyEnvelopes>()({ document: id, study: id }),
  /** Runs the cases that are not done, and answers at their end. `studyProgress` events come meanwhile. */
  runStudy: returns()({ ...model, study: id, fresh: z.boolean().optional(), retry: z.boolean().optional() }),
  cancelStudy: returns()({}),

  /** Rejects if the project has errors. `runProgress` events follow. */
  startRun: returns<T.RunSummary>()(model),
  cancelRun: returns()({ run: id }),
  /** Newest first. */
  listRuns: returns<T.RunSummary[]>()({ document: id }),
  readRun: returns<T.StoredRun>()({ run: id }),
  deleteRun: returns()({ run: id }),
  /** Over the rows `from` to `to`, exclusive; absent: all. Time is `{ quantity: 'time' }`. */
  readQuantities: returns<T.QuantityValues>()({
    run: id,
    quantities: z.array(quantitySchema),
    from: index.optional(),
    to: index.optional(),
  }),
  /** Whole rows for playback: `from`, `from + stride`, ... It gives fewer than `count` at the end, or past 256 MB. */
  readRows: returns<T.Rows>()({ run: id, from: index, count: index, stride: index.min(1).optional() }),
  readModes: returns<ModeSet[]>()({ run: id, from: index.optional(), to: index.optional() }),
  /** An FE part as the run had it. Shape k of `basis` is the displacement per unit of the field `coordinate.k`. */
  readRunPart: returns<{ geometry: T.PartGeometry; basis: T.SurfaceShapes }>()({ run: id, part: id }),
  ...POST_METHODS,
};

export type MethodName = keyof typeof METHODS;
export type Input<Name extends MethodName> = z.input<(typeof METHODS)[Name]['input']>;
export type ValidInput<Name extends MethodName> = z.output<(typeof METHODS)[Name]['input']>;
export type Result<Name extends MethodName> = (typeof METHODS)[Name] extends Method<z.ZodType, infer R> ? R : never;
export type Handlers<Names extends MethodName = MethodName> = {
  [Name in Names]: (input: ValidInput<Name>) => Result<Name> | Promise<Result<Name>>;
};

/** The methods that only the desktop app has. */
export type NativeMethod = 'chooseFile' | 'setMenu' | 'setWindowState' | 'closeWindow';
