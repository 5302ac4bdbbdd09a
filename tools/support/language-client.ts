// A language server in a child process, driven as an editor would.

import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  type CancellationToken,
  type ClientCapabilities,
  createMessageConnection,
  type Hover,
  type InitializeResult,
  type MessageConnection,
  type Position,
  type TextDocumentContentChangeEvent,
} from 'vscode-languageserver/node';

export interface ServerCommand {
  readonly program: string;
  readonly parameters: readonly string[];
  readonly environment: NodeJS.ProcessEnv;
}

/** A notification or a request from the server. */
export interface Received {
  readonly method: string;
  readonly params: unknown;
}

export function uriOf(path: string): string {
  return pathToFileURL(path).href;
}

/** The start of `needle`, or the place of a `‸` within it. */
export function positionOf(text: string, needle: string): Position {
  const start = text.indexOf(needle.replace('‸', ''));
  if (start < 0) throw new Error(`"${needle}" is not in the text`);
  const lines = text.slice(0, start + Math.max(0, needle.indexOf('‸'))).split('\n');
  return { line: lines.length - 1, character: lines.at(-1)?.length ?? 0 };
}

export class LanguageClient {
  readonly process: ChildProcessWithoutNullStreams;
  readonly exitCode: Promise<unknown>;
  readonly received: Received[] = [];
  /** What `workspace/configuration` is answered with. */
  configuration: unknown = {};
  private readonly connection: MessageConnection;
  private readonly versions: Map<string, number> = new Map();
  private wake: () => void = () => {};

  constructor(
    { program, parameters, environment }: ServerCommand,
    readonly folder: string,
  ) {
    this.process = spawn(program, parameters, { cwd: folder, env: environment });
    this.process.stderr.pipe(process.stderr, { end: false });
    this.connection = createMessageConnection(this.process.stdout, this.process.stdin);
    this.connection.onNotification((method, params) => this.receive({ method, params }));
    this.connection.onUnhandledProgress((params) => this.receive({ method: '$/progress', params }));
    this.connection.onRequest((method, params) => {
      this.receive({ method, params });
      return method === 'workspace/configuration' ? [this.configuration] : null;
    });
    this.connection.listen();
    this.exitCode = once(this.process, 'close').then(([code]) => {
      this.connection.dispose();
      return code;
    });
  }

  request<Result>(method: string, params?: object, token?: CancellationToken): Promise<Result> {
    return this.connection.sendRequest<Result>(method, ...[params, token].filter(Boolean));
  }

  notify(method: string, params?: object): Promise<void> {
    return this.connection.sendNotification(method, ...[params].filter(Boolean));
  }

  async initialize(capabilities: ClientCapabilities = {}, options?: object): Promise<InitializeResult> {
    const uri = uriOf(this.folder);
    const result = await this.request<InitializeResult>('initialize', {
      processId: process.pid,
      rootUri: uri,
      workspaceFolders: [{ uri, name: basename(this.folder) }],
      capabilities,
      initializationOptions: options,
    });
    await this.notify('initialized', {});
    return result;
  }

  open(uri: string, text: string = readFileSync(new URL(uri), 'utf8')): Promise<void> {
    this.versions.set(uri, 1);
    return this.notify('textDocument/didOpen', { textDocument: { uri, languageId: 'go', version: 1, text } });
  }

  change(uri: string, ...contentChanges: TextDocumentContentChangeEvent[]): Promise<void> {
    const version = (this.versions.get(uri) ?? 0) + 1;
    this.versions.set(uri, version);
    return this.notify('textDocument/didChange', { textDocument: { uri, version }, contentChanges });
  }

  close(uri: string): Promise<void> {
    return this.notify('textDocument/didClose', { textDocument: { uri } });
  }

  /** The hover's text, or the empty string. */
  async hover(uri: string, position: Position): Promise<string> {
    const hover = await this.request<Hover | null>('textDocument/hover', { textDocument: { uri }, position });
    const contents = hover?.contents;
    return typeof contents === 'object' && 'value' in contents ? contents.value : '';
  }

  /** Takes the first message that fits out of `received`, once there is one. One caller may wait at a time. */
  async take<Params>(method: string, fits: (params: Params) => boolean = () => true): Promise<Params> {
    for (;;) {
      const index = this.received.findIndex((each) => each.method === method && fits(each.params as Params));
      if (index >= 0) return this.received.splice(index, 1)[0]?.params as Params;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
  }

  /** Gives the exit code. */
  async stop(): Promise<unknown> {
    await this.request('shutdown');
    await this.notify('exit');
    return this.exitCode;
  }

  private receive(message: Received): void {
    this.received.push(message);
    this.wake();
  }
}
