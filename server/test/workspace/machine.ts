import { basename } from 'node:path/posix';
import { isUnresolved, type LoadedFile } from '../../src/workspace/program';
import type { Snapshot } from '../../src/workspace/snapshot';
import { type BuildOptions, Workspace } from '../../src/workspace/workspace';
import { MemoryFileSystem } from '../support/memory-file-system';

export type Files = Record<string, string | Buffer>;

export const CACHE = '/home/go/pkg/mod';

export function goroot(root: string, version: string): Files {
  return {
    [`${root}/VERSION`]: `${version}\ntime 2026-01-01T00:00:00Z\n`,
    [`${root}/go.env`]: '# Defaults.\nGOTOOLCHAIN=auto\n',
    [`${root}/bin/go`]: '',
    [`${root}/src/go.mod`]: 'module std\n',
    [`${root}/src/unsafe/unsafe.go`]: 'package unsafe\n',
    [`${root}/src/sync/mutex.go`]: 'package sync\ntype Mutex struct{}\n',
    [`${root}/src/internal/race/race.go`]: 'package race\n',
    [`${root}/src/vendor/golang.org/x/net/idna/idna.go`]: 'package idna\n',
    [`${root}/src/cmd/go.mod`]: 'module cmd\n',
    [`${root}/src/cmd/vet/main.go`]: 'package main\n',
    [`${root}/src/cmd/vendor/golang.org/x/net/idna/idna.go`]: 'package idna\n',
  };
}

/** A downloaded module with one package, at its root. */
export function cached(escapedPath: string, version: string, directives = 'go 1.20'): Files {
  return {
    [`${CACHE}/cache/download/${escapedPath}/@v/${version}.mod`]: `module ${escapedPath}\n${directives}\n`,
    [`${CACHE}/${escapedPath}@${version}/lib.go`]: 'package lib\n',
  };
}

/** A machine with Go 1.27 on its PATH, and a workspace on the folder /m. */
export function machine(
  files: Files,
  variables: Record<string, string> = {},
  settings: BuildOptions = {},
  textBudget?: number,
) {
  const disk = new MemoryFileSystem({ ...goroot('/go', 'go1.27.3'), ...files });
  const environment = {
    PATH: '/usr/bin:/go/bin',
    HOME: '/home',
    GOENV: '/home/env',
    GOOS: 'linux',
    GOARCH: 'amd64',
    ...variables,
  };
  const workspace = new Workspace({ fileSystem: disk, environment, settings, textBudget });
  workspace.setFolders(['/m']);
  return { disk, workspace, ...questions(workspace) };
}

export function load(snapshot: Snapshot, path: string): LoadedFile {
  const loaded = snapshot.load(path);
  if (isUnresolved(loaded)) throw new Error(loaded.missing);
  return loaded;
}

export function imported({ file, program }: LoadedFile, importPath: string) {
  const found = program.resolveImport(file, importPath);
  if (isUnresolved(found)) throw new Error(found.missing);
  return found;
}

/** Each context takes a snapshot of its own. */
export function questions(workspace: Workspace) {
  const open = (path: string) => load(workspace.snapshot(), path);
  const packageOf = (path: string) => {
    const { file, program } = open(path);
    return program.packageOf(file);
  };
  return {
    open,
    packageOf,
    filesWith: (path: string) => packageOf(path).files.map((file) => basename(file.path)),
    /** The package's folder, or the unresolved reason. */
    resolve(from: string, importPath: string) {
      const { file, program } = open(from);
      const found = program.resolveImport(file, importPath);
      return isUnresolved(found) ? found : found.directory;
    },
    languageOf(path: string) {
      const { file, program } = open(path);
      return program.languageVersion(file);
    },
  };
}
