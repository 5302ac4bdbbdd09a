// The two servers under measurement, and what the system knows of a process.

import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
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
  const status = readFileSync(`/proc/${client.process.pid}/status`, 'utf8');
  const [, kilobytes] = (which === 'peak' ? /VmHWM:\s*(\d+)/ : /VmRSS:\s*(\d+)/).exec(status) ?? [];
  return (Number(kilobytes) * 1024) / 1e6;
}

/** The processor time of all its threads, in milliseconds. The kernel counts in steps of 10. */
export function processorTime(client: LanguageClient): number {
  const fields = readFileSync(`/proc/${client.process.pid}/stat`, 'utf8').split(') ')[1]?.split(' ') ?? [];
  return (Number(fields[11]) + Number(fields[12])) * 10;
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
