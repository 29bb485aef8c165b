import { z } from 'zod';
import { InputError, type Problem } from '../base/errors';
import { FORMAT_VERSION, PARSED_ONCE, projectSchema, type Project } from '../model/project';
import { JsonText } from './project-json';
import { schemaProblems } from './project-problems';
import { decodeText, withDoubts } from './text';

const MOST_BYTES = 256 * 2 ** 20;
const LINE_WIDTH = 120;

type Json = Record<string, unknown>;

/** Entry n turns a project of format version n into one of version n + 1. */
const MIGRATIONS: Record<number, (project: Json) => Json> = {};

/** Checks a project built in memory against the schema, and fills in its defaults. */
export function parseProject(value: unknown): Project {
  const result = projectSchema.safeParse(value);
  if (result.success) return result.data;
  throw new InputError(schemaProblems(result.error, value).map(({ problem }) => problem));
}

/** Reads a .limber file of this or any earlier format version. Any doubt about its encoding is added to `notes`. */
export function readProject(bytes: Uint8Array, file: string, notes: Problem[] = []): Project {
  if (bytes.length > MOST_BYTES) throw new InputError('A project file can be at most 256 MB.', { file });
  return withDoubts((doubts) => {
    const text = decodeText(bytes, file, doubts);
    if (!/^\s*[{/]/.test(text)) {
      const advice = 'Give a .limber project or a Fedem .fmm model; a mesh goes into a project as a part.';
      throw new InputError(`This is not a Limber project. ${advice}`, { file, line: 1 });
    }
    const project = projectIn(new JsonText(text, file), file);
    notes.push(...doubts);
    return project;
  });
}

function projectIn(json: JsonText, file: string): Project {
  const value = migrated(json, file);
  const result = projectSchema.safeParse(value, PARSED_ONCE);
  if (result.success) return result.data;
  throw new InputError(
    schemaProblems(result.error, value).map(({ problem, path }) => ({ ...problem, file, line: json.lineOf(path) })),
  );
}

function migrated(json: JsonText, file: string): Json {
  let project = json.value as Json;
  if (project?.format !== 'limber') {
    throw new InputError('This is not a Limber project: it lacks "format": "limber".', { file });
  }
  const { version } = project;
  const refuse = (message: string): InputError => new InputError(message, { file, line: json.lineOf(['version']) });
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1) {
    throw refuse(`"version" must be a whole number from 1 to ${FORMAT_VERSION}.`);
  }
  if (version > FORMAT_VERSION) {
    throw refuse(
      `This project has format version ${version}, and this Limber reads up to ${FORMAT_VERSION}. Install a newer Limber.`,
    );
  }
  for (let from = version; from < FORMAT_VERSION; from++) project = { ...MIGRATIONS[from](project), version: from + 1 };
  return project;
}

/** JSON for people and for diffs: what fits a line stays on one, and empty lists of objects are left out. */
export function writeProject(project: Project): string {
  const entries = Object.entries(project).filter(([, value]) => !Array.isArray(value) || value.length > 0);
  return `${expanded(Object.fromEntries(entries), '')}\n`;
}

function members(value: object): [prefix: string, member: unknown][] {
  if (Array.isArray(value)) return value.map((item) => ['', item ?? null]);
  const present = Object.entries(value).filter(([, member]) => member !== undefined);
  return present.map(([key, member]) => [`${JSON.stringify(key)}: `, member]);
}

/** It gives up on the rest of a value once the text is longer than `room`. */
function inline(value: unknown, room: number): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  let text = '';
  for (const [prefix, member] of members(value)) {
    if (text.length > room) break;
    text += (text && ', ') + prefix + inline(member, room - text.length);
  }
  return Array.isArray(value) ? `[${text}]` : text ? `{ ${text} }` : '{}';
}

function expanded(value: object, indent: string): string {
  const inner = `${indent}  `;
  const lines = members(value).map(([prefix, member]) => {
    const line = inner + prefix + inline(member, LINE_WIDTH);
    const fits = line.length < LINE_WIDTH || typeof member !== 'object' || member === null;
    return fits ? line : inner + prefix + expanded(member, inner);
  });
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return `${open}\n${lines.join(',\n')}\n${indent}${close}`;
}

/** The JSON Schema of the format, as published in resources/schema. */
export function projectJsonSchema(): string {
  return `${expanded(z.toJSONSchema(projectSchema, { io: 'input', reused: 'ref' }), '')}\n`;
}
