import { existsSync } from 'node:fs';
import nodePath, { join, resolve } from 'node:path';
import { lazy } from '../../base/collections';
import { ancestors, pathBelow } from '../../workspace/files/paths';

/** In a worktree or a submodule, `.git` is a file. */
const repositoryRoot: () => string = lazy(
  () =>
    [...ancestors(nodePath, process.cwd())].find((folder) => existsSync(join(folder, '.git'))) ??
    process.cwd(),
);

/** A path as code hosts want it: from the root of the git repository, with slashes. Nothing for a file outside. */
export function repositoryPath(file: string): string | undefined {
  return pathBelow(nodePath, repositoryRoot(), resolve(file));
}
