// Temporary git repositories whose last commit is one side of a text, and whose files are the other.

import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { commitAll, git } from '../../../tools/support/git';
import { goMod, WITHOUT_GO } from '../support/command';
import { temporaryFolder } from '../support/temporary-folder';
import { filesOf } from './two-revisions';

export const WITH_GIT = { ...WITHOUT_GO, PATH: process.env.PATH };

export const KIT = 'package kit\n\ntype Trace struct{ «¦Retries int» }\n';

export function uploader(importPath = 'example.com/m/kit') {
  return `package app

import "${importPath}"

type Limits struct{ Retries int }
type Policy struct{ Limits }

type Uploader struct {
	kit.Trace
	Policy
}

func retries(u Uploader) int { return u.Retries }
`;
}

export const FINDING =
  'Retries of Uploader meant Policy.Limits.Retries and now means Trace.Retries, because kit.Trace gained the field Retries';

export function writeFiles(folder: string, files: Iterable<[string, string]>) {
  for (const [path, text] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

/** `prepare` runs before the commit. */
export function repository(files: Record<string, string>, prepare?: (folder: string) => void) {
  const all = new Map([goMod(), ...Object.entries(files)]);
  const folder = temporaryFolder(filesOf(all, 'before'));
  git(folder, 'init', '--quiet');
  prepare?.(folder);
  commitAll(folder);
  const edited = [...all].filter(([, text]) => text.includes('¦'));
  for (const [path] of edited) rmSync(join(folder, path), { force: true });
  writeFiles(folder, filesOf(edited, 'after'));
  return folder;
}
