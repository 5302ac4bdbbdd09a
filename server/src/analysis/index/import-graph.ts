// Whether a value that cannot be followed could get from one package to another at all.

import { inputOf } from '../../workspace/files/inputs';
import type { FileContext } from '../analysis';
import type { FileSet } from './file-set';
import { isInProject } from './references';

/** Whether a folder's package is, or imports, that of another, directly or through the project's packages. */
export async function dependsOn(context: FileContext, folder: string, imported: string): Promise<boolean> {
  if (folder === imported) return true;
  const { snapshot } = context.analysis;
  return (await projectOf(context))
    .dependentsOf(imported, (each) => snapshot.locate(each).importPath)
    .has(folder);
}

/** Whether some package imports those of both files, and so may pass values between them. */
export async function areImportedTogether(first: FileContext, second: FileContext): Promise<boolean> {
  const { snapshot } = first.analysis;
  const project = await projectOf(first);
  const importersOf = ({ file }: FileContext): ReadonlySet<string> =>
    project.importersOf(snapshot.locate(snapshot.folderOf(file.path)).importPath);
  const others = importersOf(second);
  return [...importersOf(first)].some((folder) => others.has(folder));
}

async function projectOf({ analysis, file }: FileContext): Promise<FileSet> {
  const { revision, snapshot, pacer, log } = analysis;
  const project = await revision.project(snapshot, snapshot.folderOf(file.path), pacer);
  // A search rests on the project's imports too, and every file has this word.
  log.note(inputOf('word', project.name, 'package'));
  return project;
}

/** Nothing imports a `main` package, so it shares a program only with what it imports. */
export async function canShareProgram(first: FileContext, second: FileContext): Promise<boolean> {
  const { snapshot } = first.analysis;
  const excludes = async ({ file }: FileContext, other: FileContext): Promise<boolean> => {
    const folder = snapshot.folderOf(other.file.path);
    return (
      file.header.packageName === 'main' &&
      isInProject(first, folder) &&
      !(await dependsOn(first, snapshot.folderOf(file.path), folder))
    );
  };
  return !(await excludes(first, second)) && !(await excludes(second, first));
}

/** Whether two files of the project are in one package, or one imports the package of the other. */
export function areNeighbours(first: FileContext, second: FileContext): boolean {
  const { snapshot } = first.analysis;
  const [own, other] = [snapshot.folderOf(first.file.path), snapshot.folderOf(second.file.path)];
  const imports = ({ file }: FileContext, folder: string): boolean =>
    file.header.imports.some(({ path }) => path === snapshot.locate(folder).importPath);
  return own === other || (isInProject(first, other) && (imports(first, other) || imports(second, own)));
}
