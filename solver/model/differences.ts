import { describeObject } from './check-names';
import { capitalised } from '../base/words';
import { COLLECTIONS, indexObjects, type Project } from './project';
import { isRecord } from './references';

const COSMETIC = new Set(['$schema', 'name', 'description', 'group', 'colour']);
/** Their `position` is a place in the control diagram. */
const IN_DIAGRAM = new Set(['sensors', 'functions', 'blocks']);

function shown(value: unknown): string {
  const text = JSON.stringify(value) ?? 'none';
  return text.length > 40 ? `${text.slice(0, 39)}…` : text;
}

function changes(before: unknown, after: unknown, path: string[]): string[] {
  if (before === after) return [];
  const whole = (): string[] => [`${path.join('.')} ${shown(before)} → ${shown(after)}`];
  if (!isRecord(before) || !isRecord(after)) return whole();
  const keys = [...new Set([...Object.keys(before), ...Object.keys(after)])].filter((key) => !COSMETIC.has(key));
  const inner = keys.flatMap((key) => changes(before[key], after[key], [...path, key]));
  return inner.length > 0 && Array.isArray(after) && !isRecord(after[0]) ? whole() : inner;
}

function settings(project: Project): Record<string, unknown> {
  return { ...project, ...Object.fromEntries(COLLECTIONS.map((collection) => [collection, undefined])) };
}

/** Without what is applied to a run afterwards, or solved apart. A gauge acts on a run only through a sensor. */
function solvedPart(project: Project): Project {
  const gauges = project.gauges.filter(({ id }) => project.sensors.some(({ measures }) => measures.object === id));
  const parts = project.parts.map((part) => (part.kind === 'fe' ? { ...part, floating: undefined } : part));
  return { ...project, parts, gauges, graphs: [], studies: [], fatigueChecks: [], dutyCycles: [] };
}

/** A line for each change that can alter results. Graphs, studies, colours, groups and names cannot, but a parameter's name can. */
export function differences(before: Project, after: Project): string[] {
  const [old, now] = [before, after].map((project) => indexObjects(solvedPart(project)));
  const lines = changes(settings(before), settings(after), []);
  for (const [id, located] of now) {
    const former = old.get(id)?.object;
    const ignored = IN_DIAGRAM.has(located.collection) && { position: undefined };
    const own = former ? changes({ ...former, ...ignored }, { ...located.object, ...ignored }, []) : ['added'];
    if (former && located.collection === 'parameters') own.push(...changes(former.name, located.object.name, ['name']));
    lines.push(...own.map((change) => `${describeObject(located)}: ${change}`));
  }
  for (const [id, located] of old) if (!now.has(id)) lines.push(`${describeObject(located)}: removed`);
  return lines.map(capitalised);
}
