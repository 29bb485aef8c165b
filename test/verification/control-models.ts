import { readFileSync } from 'node:fs';
import { runAnalysis } from '../../solver/analysis/run';
import { parseProject } from '../../solver/formats/project';
import { Columns } from '../../solver/model/result-layout';

export const NO_FILES = { superelements: new Map(), tables: new Map() };

export function example(name) {
  return parseProject(JSON.parse(readFileSync(`resources/examples/${name}.limber`, 'utf8')));
}

/** Runs a project, and gives a function that reads the history of a field. */
export function histories(project) {
  const rows = [];
  let columns;
  runAnalysis(project, NO_FILES, {
    start: (layout) => (columns = new Columns(layout)),
    row: (values) => rows.push(values.slice()),
  });
  return (object, field = 'value') => rows.map((row) => row[columns.find(object, field)]);
}

/** A mass of 2 on a slider, with a sensor for each of its position, velocity and acceleration. */
export function sled(dof) {
  const sensor = (id) => ({ id, measures: { object: 'track', quantity: `tz.${id}` } });
  return {
    triads: [{ id: 'sled', position: [0, 0, 0], mass: 2 }],
    joints: [{ id: 'track', kind: 'slider', follower: 'sled', dofs: { tz: dof } }],
    sensors: ['position', 'velocity', 'acceleration'].map(sensor),
  };
}
