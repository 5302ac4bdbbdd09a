// The two servers under measurement, and what the system knows of a process.

import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { orNothing } from '../../server/src/base/node-file-system';
import { GO_VARIABLES, goSetting } from '../support/go';
import { LanguageClient, type ServerCommand } from '../support/language-client';
import { BUNDLE, projectPath } from '../support/project';
import { run } from '../support/run';

const GOPLS_VERSION = 'v0.24.0';

/** As the extension starts the server: without extra certificates, which Node would read before anything else. */
export const NODE_VARIABLES: NodeJS.ProcessEnv = { ...GO_VARIABLES, NODE_EXTRA_CA_CERTS: undefined };

export interface Server {
  readonly name: 'Embedsight' | 'gopls';
  readonly command: ServerCommand;
}

export const EMBEDSIGHT: Server = {
  name: 'Embedsight',
  command: { program: process.execPath, parameters: [BUNDLE, 'lsp', '--stdio'], environment: NODE_VARIABLES },
};

/** Its Go comes first on PATH, so that it never waits for a toolchain switch. */
export function gopls(): Server {
  const program = goProgram(`golang.org/x/tools/gopls@${GOPLS_VERSION}`);
  const environment = { ...GO_VARIABLES, PATH: `${goSetting('GOROOT')}/bin:${process.env.PATH}` };
  return { name: 'gopls', command: { program, parameters: ['serve'], environment } };
}

/** Runs `use` on a new process of the server, and ends that process. */
export async function withServer<Result>(
  server: Server,
  folder: string,
  use: (client: LanguageClient) => Promise<Result>,
): Promise<Result> {
  // Embedsight starts with an empty cache, which is its worst case. gopls keeps its warm one.
  const cache = mkdtempSync(join(tmpdir(), 'embedsight-cache-'));
  const own = server.name === 'Embedsight' ? { XDG_CACHE_HOME: cache } : {};
  const client = new LanguageClient(
    { ...server.command, environment: { ...server.command.environment, ...own } },
    folder,
  );
  try {
    return await use(client);
  } finally {
    client.process.kill('SIGKILL');
    await client.exitCode;
    rmSync(cache, { recursive: true, force: true });
  }
}

/** Resident memory in MB, at its peak or now. The processes that a server starts are not counted. */
export function megabytes(client: LanguageClient, which: 'peak' | 'now'): number {
  return megabytesOf(String(client.process.pid), which);
}

/** The peak of the processes that a server has started and that still run, such as our check process. */
export function megabytesOfChildren(client: LanguageClient): number {
  return childrenOf(client).reduce((sum, pid) => sum + megabytesOf(pid, 'peak'), 0);
}

function megabytesOf(pid: string, which: 'peak' | 'now'): number {
  const pattern = which === 'peak' ? /VmHWM:\s*(\d+)/ : /VmRSS:\s*(\d+)/;
  const [, kilobytes] = pattern.exec(readFileSync(`/proc/${pid}/status`, 'utf8')) ?? [];
  return (Number(kilobytes) * 1024) / 1e6;
}

function childrenOf({ process: { pid } }: LanguageClient): string[] {
  return readdirSync('/proc').filter((name) => /^\d+$/.test(name) && statusFields(name)[1] === String(pid));
}

/** Those behind the program's name. None for a process that has just ended. */
function statusFields(pid: string): string[] {
  return orNothing(() => readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1]?.split(' ')) ?? [];
}

/** The processor time of a server and of all that it has started, in milliseconds. The kernel counts in steps of 10. */
export function processorTime(client: LanguageClient): number {
  const times = [String(client.process.pid), ...childrenOf(client)].flatMap((pid) =>
    statusFields(pid).slice(11, 15),
  );
  return times.reduce((sum, time) => sum + Number(time), 0) * 10;
}

/** Waits until a server has done all its background work: a second with next to no processor time. */
export async function untilIdle(client: LanguageClient): Promise<void> {
  for (let before = -Infinity; processorTime(client) - before > 10; await sleep(1000)) {
    before = processorTime(client);
  }
}

/** The program of `PACKAGE@VERSION`, which is installed where it is missing. */
export function goProgram(source: string): string {
  const [, name = '', version] = /([^/]+)@(.+)$/.exec(source) ?? [];
  const folder = projectPath('.cache', `${name}-${version}`);
  if (!existsSync(`${folder}/${name}`))
    run('go', ['install', source], { env: { ...GO_VARIABLES, GOBIN: folder } });
  return `${folder}/${name}`;
}
