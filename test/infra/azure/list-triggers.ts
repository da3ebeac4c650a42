// Prints the triggers that a bundle registers. It needs a process of its own, because loading patches `require`.
import { loadApp } from '../../../infra/local/host/worker.ts';

const { functions } = await loadApp(process.argv[2]!);
console.log(JSON.stringify(functions.map(({ name, trigger }) => ({ ...trigger, name }))));
