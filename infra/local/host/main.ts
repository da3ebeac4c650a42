// The local host's process. It only routes and invokes; its parent drives it over IPC.
import { peakRssBytes } from './peak-rss.ts';
import { errorMessage } from '../error-message.ts';
import { captureConsole, sendToParent } from './log.ts';
import type { CommandMessage, HostCommands } from './protocol.ts';
import { startApp, type RunningApp } from './start-app.ts';
import { runTimer } from './timers.ts';

let app: RunningApp | undefined;

const commands: HostCommands = {
  async start(config) {
    app = await startApp(config);
    return app.ready;
  },
  async runTimer(name) {
    const timer = app?.index.timers.find((candidate) => candidate.name === name);
    if (!timer) throw new Error(`The app has no working timer named ${name}.`);
    await runTimer(timer);
  },
  async memoryUsage({ gc }) {
    if (gc) globalThis.gc?.();
    return { ...process.memoryUsage(), peakRss: peakRssBytes() };
  },
  async stop() {
    await app?.stop();
  },
};

captureConsole();
// The channel also closes when the parent is killed.
process.once('disconnect', () => process.exit());
process.on('message', ({ id, command, argument }: CommandMessage) => {
  commands[command](argument as never).then(
    (result) => sendToParent({ id, result }),
    (error: unknown) => sendToParent({ id, error: errorMessage(error) }),
  );
});
