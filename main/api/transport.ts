/** Carries encoded calls and events between the window and the Node side. The Electron preload exposes one. */
export interface Transport {
  call(request: Uint8Array<ArrayBuffer>): Promise<Uint8Array>;
  /** The listener gets the JSON of `{ name, payload }`. */
  listen(listener: (event: string) => void): void;
  /** Only on the desktop. */
  pathOfFile?(file: File): string;
}

const TOKEN_KEY = 'limber-token';

/** The token arrives after the # of the address, and is kept for the tab so that a reload works. */
function takeToken(): string {
  const given = new URLSearchParams(location.hash.slice(1)).get('token');
  if (given) {
    sessionStorage.setItem(TOKEN_KEY, given);
    history.replaceState(null, '', location.pathname);
  }
  return sessionStorage.getItem(TOKEN_KEY) ?? '';
}

export function httpTransport(): Transport {
  const token = takeToken();
  return {
    async call(body) {
      const headers = { authorization: `Bearer ${token}` };
      const response = await fetch('/api/call', { method: 'POST', headers, body }).catch(() => {
        throw new Error('The Limber server does not answer. Start it again, and open the address that it prints.');
      });
      if (!response.ok) throw new Error(await response.text());
      return new Uint8Array(await response.arrayBuffer());
    },
    listen(listener) {
      const events = new EventSource(`/api/events?token=${encodeURIComponent(token)}`);
      events.onmessage = ({ data }: MessageEvent<string>) => listener(data);
    },
  };
}
