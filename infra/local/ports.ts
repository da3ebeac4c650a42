import { createServer } from 'node:net';

/** Why this loopback port cannot be used (`EADDRINUSE`, `EACCES`), or undefined if it can. */
export function portProblem(port: number): Promise<string | undefined> {
  return new Promise((resolve) => {
    const server = createServer();
    server.once('error', (error: NodeJS.ErrnoException) => resolve(error.code ?? error.message));
    server.listen(port, '127.0.0.1', () => server.close(() => resolve(undefined)));
  });
}

/** A port at a fixed distance from the app's, so that URLs stay the same between runs; else 0, for any free one. */
export async function portBeside(appPort: number, distance: number): Promise<number> {
  const port = appPort + distance;
  return appPort === 0 || port > 65_535 || (await portProblem(port)) ? 0 : port;
}
