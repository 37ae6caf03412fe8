import type { AddressInfo } from 'node:net';
import { createServer, preview } from 'vite';

/** Serves a folder on this machine. */
export async function serve(outDir: string, base = '/', headers: Record<string, string> = {}) {
  const server = await preview({
    configFile: false,
    logLevel: 'silent',
    appType: 'mpa',
    base,
    build: { outDir },
    preview: { host: '127.0.0.1', port: 0, headers },
  });
  const { port } = server.httpServer.address() as AddressInfo;
  return { url: `http://127.0.0.1:${port}${base}`, close: () => server.close() };
}

/** Serves the project as `npm start` does, but compiles and watches nothing in advance. */
export async function serveSource() {
  const server = await createServer({
    logLevel: 'silent',
    optimizeDeps: { noDiscovery: true },
    server: { host: '127.0.0.1', port: 0, preTransformRequests: false, watch: null },
  });
  return { url: (await server.listen()).resolvedUrls!.local[0]!, close: () => server.close() };
}
