import { app, protocol, session } from 'electron';
import { readPage } from '../services/pages';

const SCHEME = 'limber';
/** The window is served from a scheme of its own, since file:// pages may read every file. */
export const PAGE_URL = `${SCHEME}://app/`;

/** Call before the app is ready. */
export function restrictApp(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

/** Serves the window's own files, and cuts it off from the network and from devices. */
export function restrictSession(): void {
  protocol.handle(SCHEME, ({ url }) => {
    const page = url.startsWith(PAGE_URL) ? readPage(new URL(url).pathname) : undefined;
    if (!page) return new Response(null, { status: 404 });
    return new Response(page.bytes as Uint8Array<ArrayBuffer>, { headers: page.headers });
  });
  const { defaultSession } = session;
  const isAllowed = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  defaultSession.setPermissionRequestHandler((_contents, permission, answer) => answer(isAllowed(permission)));
  defaultSession.setPermissionCheckHandler((_contents, permission) => isAllowed(permission));
  // The spell checker would download its dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: ![PAGE_URL, 'blob:', 'data:'].some((start) => url.startsWith(start)) }),
  );
}
