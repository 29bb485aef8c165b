import { expect, onTestFinished, test, vi } from 'vitest';
import { useApi } from '../../main/api/client';
import { useDocuments } from '../../renderer/files/documents-store';
import { storeOf } from './support';

test('a slow save does not give its file to the project that was opened meanwhile', async () => {
  vi.stubGlobal('limberTransport', { listen() {} });
  const store = storeOf();
  const documents = useDocuments();
  onTestFinished(() => {
    documents.$dispose();
    vi.restoreAllMocks();
    vi.unstubAllGlobals();
  });
  store.path = '/first.limber';
  vi.spyOn(useApi(), 'call')
    .mockResolvedValue(undefined)
    .mockImplementationOnce(async () => {
      store.load({ document: 'second', title: 'Second', path: '/second.limber', project: store.project, notes: [] });
      return { path: '/first.limber', title: 'First' };
    });
  await documents.save();
  expect([store.path, store.title]).toEqual(['/second.limber', 'Second']);
});
