// The part of the public API that needs no files; main/library.ts adds the rest. Every name here is a promise.

export { AnalysisError, InputError, type Problem } from './base/errors';
export type { Quantity } from './model/fields';
export type { Project, ProjectInput } from './model/project';
