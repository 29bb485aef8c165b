import { existsSync, readFileSync, renameSync } from 'node:fs';
import { afterEach, expect, test } from 'vitest';
import { createApi, type Api } from '../../main/api/client';
import type { Events, RunProgress } from '../../main/api/types';
import { dispatch } from '../../main/services/dispatch';
import { sessionHandlers } from '../../main/services/handlers';
import { Session } from '../../main/services/session';
import { InputError } from '../../solver/base/errors';
import { CANTILEVER_DEFLECTION, OSCILLATOR, beamDeck, cantilever, projectOf } from '../model/projects';
import { useScratch } from './support';

const scratch = useScratch();
const sessions: Session[] = [];
afterEach(() => Promise.all(sessions.splice(0).map((session) => session.dispose())));

function connect() {
  let deliver = (json: string) => void json;
  const session = new Session((name, payload) => deliver(JSON.stringify({ name, payload })));
  const handlers = sessionHandlers(session);
  sessions.push(session);
  return createApi({ call: (request) => dispatch(handlers, request), listen: (listener) => (deliver = listener) });
}

function next<Name extends keyof Events>(api: Api, name: Name, accept = (event: Events[Name]) => Boolean(event)) {
  return new Promise<Events[Name]>((resolve) => api.on(name, (event) => accept(event) && resolve(event)));
}

const hasEnded = ({ state }: RunProgress) => state !== 'running';

test('input is validated before any handler sees it', async () => {
  const api = connect();
  await expect(api.call('openProject', { path: 7 } as never)).rejects.toThrow(/wrong input/);
  await expect(api.call('constructor' as never, {} as never)).rejects.toThrow(/no such method/);
  await expect(api.call('storeDropped', { files: [{ name: '../a', bytes: new Uint8Array() }] })).rejects.toThrow(
    InputError,
  );
  await expect(api.call('closeWindow', {})).rejects.toThrow(/desktop app/);
});

test('a run made before the first save moves with the project, and plays after its mesh has changed', async () => {
  let api = connect();
  const [path] = await api.call('storeDropped', { files: [{ name: 'arm.nas', bytes: Buffer.from(beamDeck()) }] });
  const model = {
    document: (await api.call('newProject', {})).document,
    project: projectOf(cantilever({ kind: 'file', path })),
  };
  expect(await api.call('check', model)).toMatchObject({ freeDofs: 0 });
  const { run } = await api.call('startRun', model);
  expect(await next(api, 'runProgress', hasEnded)).toMatchObject({ run, state: 'finished' });
  await api.call('saveProject', { ...model, path: scratch.path('work/crane') });
  await api.call('closeProject', { document: model.document });

  renameSync(scratch.path('work'), scratch.path('moved'));
  api = connect();
  const { document, project } = await api.call('openProject', { path: scratch.path('moved/crane.limber') });
  expect(await api.call('listRuns', { document })).toMatchObject([{ run, state: 'finished' }]);
  expect((await api.call('readRun', { run })).project.name).toBe(project.name);
  const { values } = await api.call('readQuantities', { run, quantities: [project.graphs[0].curves[0].y] });
  expect(values[0].at(-1) / CANTILEVER_DEFLECTION).toBeCloseTo(1, 3);
  const { geometry, basis } = await api.call('readRunPart', { run, part: 'arm' });
  const middle = geometry.nodeIds.indexOf(6);
  // A unit axial displacement of the tip moves the middle of the bar by a half.
  expect(basis.values[(6 * basis.vertexCount + middle) * 3]).toBeCloseTo(0.5, 6);
  expect(await api.call('readRun', { run })).toMatchObject({ project, filesChanged: false });

  scratch.write(`moved/${(project.parts[0] as { mesh: { path: string } }).mesh.path}`, beamDeck({ elements: 4 }));
  expect((await api.call('readRun', { run })).filesChanged).toBe(true);
  expect((await api.call('readRunPart', { run, part: 'arm' })).basis).toEqual(basis);
  await api.call('deleteRun', { run });
  expect(await api.call('listRuns', { document })).toEqual([]);
});

test('Save As keeps file paths pointing at the same files', async () => {
  const api = connect();
  scratch.write('a/arm.nas', beamDeck());
  const path = scratch.write('a/a.limber', cantilever({ kind: 'file', path: 'arm.nas' }));
  const { document, project } = await api.call('openProject', { path });
  await api.call('saveProject', { document, project, path: scratch.path('b/b.limber') });
  expect(readFileSync(scratch.path('b/b.limber'), 'utf8')).toContain('"../a/arm.nas"');
  const { frequencies, shapes } = await api.call('reducePart', { document, project, part: 'arm' });
  expect(frequencies[0]).toBeCloseTo(106, -1);
  expect(Math.max(...shapes.values.subarray(0, 3 * shapes.vertexCount).map(Math.abs))).toBeGreaterThan(0.7);
  expect((await api.call('startup', {})).recent.map(({ title }) => title)).toEqual(['b', 'a']);
});

test('a duty cycle keeps its runs from before a Save As', async () => {
  const api = connect();
  const fatigueChecks = [{ id: 'check', snCurve: { kind: 'standard', name: 'EC3-80' }, stressConcentration: 100 }];
  const path = scratch.write('a/a.limber', { ...cantilever(), fatigueChecks });
  const { document, project } = await api.call('openProject', { path });
  const finishedRun = async () => {
    const ended = next(api, 'runProgress', hasEnded);
    await api.call('startRun', { document, project });
    return (await ended).run;
  };
  const before = await finishedRun();
  await api.call('saveProject', { document, project, path: scratch.path('b/b.limber') });
  const after = await finishedRun();
  const events = [before, after].map((run) => ({ run, repeats: 1 }));
  const mixed = { ...project, dutyCycles: [{ id: 'duty', events }] };
  const damage = async (dutyCycle) =>
    (await api.call('assessFatigue', { run: after, project: mixed, dutyCycle })).hotSpots[0].damage;
  const single = await damage(undefined);
  expect((await damage('duty')) / single).toBeCloseTo(2, 9);

  await api.call('saveProject', { document, project: mixed });
  await api.call('closeProject', { document });
  expect(existsSync(scratch.path('a/a.results', before, 'rows.bin'))).toBe(true);
  const reopened = await api.call('openProject', { path: scratch.path('b/b.limber') });
  expect(await api.call('listRuns', { document: reopened.document })).toHaveLength(2);
  expect((await damage('duty')) / single).toBeCloseTo(2, 9);
});

test('a cancelled run keeps its rows', async () => {
  const api = connect();
  const { document } = await api.call('newProject', {});
  const project = projectOf({ ...OSCILLATOR, analysis: { ...OSCILLATOR.analysis, endTime: 1e4 } });
  const { run } = await api.call('startRun', { document, project });
  const { rowCount } = await next(api, 'runProgress', (event) => event.rowCount > 5);
  await api.call('cancelRun', { run });
  const stored = await api.call('readRun', { run });
  expect(stored.state).toBe('cancelled');
  expect(stored.rowCount).toBeGreaterThanOrEqual(rowCount);
  const { width, values } = await api.call('readRows', { run, from: 1, count: 2, stride: 3 });
  expect([values[0], values[width]]).toEqual([expect.closeTo(0.001, 12), expect.closeTo(0.004, 12)]);
});

test('a worker that dies fails its call, and the next call works', async () => {
  const api = connect();
  const model = { document: (await api.call('newProject', {})).document, project: projectOf(cantilever()) };
  const doomed = api.call('check', model);
  await sessions[0].inspector['worker'].terminate();
  await expect(doomed).rejects.toThrow(/computing thread stopped/);
  expect((await api.call('meshGeometry', { ...model, mesh: model.project.parts[0]['mesh'] })).mass).toBeCloseTo(
    3.14,
    9,
  );
});

test('an autosave is recovered until the project is saved', async () => {
  const path = scratch.write('a.limber', OSCILLATOR);
  const lost = connect();
  const opened = await lost.call('openProject', { path });
  await lost.call('autosave', { document: opened.document, project: { ...opened.project, name: 'Edited' } });
  const api = connect();
  const [{ id }] = (await api.call('startup', {})).recoveries;
  const { document, project, ...rest } = await api.call('recover', { id });
  expect([project.name, rest.path, rest.unsaved]).toEqual(['Edited', path, true]);
  await api.call('saveProject', { document, project });
  expect((await api.call('startup', {})).recoveries).toEqual([]);
  expect(existsSync(scratch.path('home/autosave', `${id}.json`))).toBe(false);
});

test('a change on disk is announced', async () => {
  const api = connect();
  const path = scratch.write('a.limber', OSCILLATOR);
  const { document } = await api.call('openProject', { path });
  const changed = next(api, 'fileChanged');
  scratch.write('a.limber', { ...OSCILLATOR, name: 'Changed elsewhere' });
  expect(await changed).toEqual({ document, path, removed: false });
});
