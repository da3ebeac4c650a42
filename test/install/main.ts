// Installs the package in an empty folder, as a user would, and plays the samples from there.
// `--git` installs the last commit from a git URL in place of a tarball.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { projectDirectory } from '../../infra/build/bundle.ts';

const { values: flags } = parseArgs({ options: { git: { type: 'boolean' } } });
const scratch = mkdtempSync(join(tmpdir(), 'bc-dialer-install-'));

// Without what `npm run` adds, the path holds the machine's own Node and none of the project's tools.
const userPath = (process.env.PATH ?? '').split(delimiter).filter((folder) => !folder.includes('node_modules'));
const userEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_prefix|loglevel))|NODE$)/.test(name),
  ),
);

function run(command: string, cwd: string, path = userPath) {
  const env = { ...userEnvironment, PATH: path.join(delimiter) };
  const { status, stdout, stderr } = spawnSync(command, { cwd, env, shell: true, encoding: 'utf8', timeout: 900_000 });
  if (status !== 0) throw new Error(`${command} ended with ${status}:\n${stdout}${stderr}`);
  return stdout.trim();
}

/** Packs a copy, because packing rebuilds `dist/`, which a running `npm start` loads its chunks from. */
function pack() {
  const copy = join(scratch, 'source');
  const skipped = /^(\.git|\.cache|\.data|dist|node_modules)$/;
  for (const name of readdirSync(projectDirectory).filter((entry) => !skipped.test(entry))) {
    cpSync(join(projectDirectory, name), join(copy, name), { recursive: true });
  }
  symlinkSync(join(projectDirectory, 'node_modules'), join(copy, 'node_modules'), 'junction');
  const tarball = run(`npm pack --silent --pack-destination "${scratch}"`, copy).split('\n').at(-1)!;
  return join(scratch, tarball);
}

try {
  const source = flags.git ? `git+${pathToFileURL(projectDirectory).href}` : pack();
  const project = join(scratch, 'project');
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }\n');
  run(`npm install --no-audit --no-fund --prefer-offline "${source}"`, project);
  if (existsSync(join(project, 'node_modules/esbuild'))) throw new Error('Development dependencies were installed.');
  console.log(`Installed from ${flags.git ? 'a git URL' : 'a tarball'}.`);

  const paths = [userPath, [dirname(process.execPath), ...userPath]];
  for (const [version, path] of new Map(paths.map((one) => [run('node --version', project, one), one]))) {
    const output = run(`npx --no-install bc-dialer dev --once --port 0 --data data-${version}`, project, path);
    if (!/^ {2}link {2}recording +http:/m.test(output)) throw new Error(`No recording was linked:\n${output}`);
    console.log(`Node ${version}: the samples played.`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
