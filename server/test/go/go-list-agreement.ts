import { basename, join } from 'node:path';
import { GO_VARIABLES } from '../../../tools/support/go';
import { run } from '../../../tools/support/run';
import { nodeFileSystem } from '../../src/base/node-file-system';
import { isUnresolved, type Package, type Program } from '../../src/workspace/program';
import { Workspace } from '../../src/workspace/workspace';

interface Listed {
  ImportPath: string;
  Name: string;
  Dir: string;
  DepOnly?: boolean;
  ForTest?: string;
  Module?: { GoVersion?: string };
  ImportMap?: Record<string, string>;
  GoFiles?: string[];
  CgoFiles?: string[];
  TestGoFiles?: string[];
  XTestGoFiles?: string[];
}

const FIELDS =
  'ImportPath,Name,Dir,DepOnly,ForTest,Module,ImportMap,GoFiles,CgoFiles,TestGoFiles,XTestGoFiles';

const sourcesOf = (listed: Listed) => [...(listed.GoFiles ?? []), ...(listed.CgoFiles ?? [])].sort();
const testsOf = (listed: Listed) => [...(listed.TestGoFiles ?? []), ...(listed.XTestGoFiles ?? [])];

/** Holds the workspace against `go list`, for the packages of a pattern, their tests and all that they import. */
export function compareWithGoList(pattern: string, cwd: string, variables: NodeJS.ProcessEnv = {}) {
  const env = { ...GO_VARIABLES, ...variables };
  const output = run('go', ['list', '-e', '-deps', '-test', `-json=${FIELDS}`, pattern], { cwd, env });
  const all: Listed[] = JSON.parse(`[${output.replace(/^\}\s*\{/gm, '},{')}]`);
  const byPath = new Map(all.map((listed) => [listed.ImportPath, listed]));
  const release = Number(/go1\.(\d+)/.exec(run('go', ['env', 'GOVERSION'], { cwd, env }))?.[1]);
  const workspace = new Workspace({ fileSystem: nodeFileSystem, environment: env });
  workspace.setFolders([cwd]);

  const result = { packages: 0, files: 0, imports: 0, differences: [] as string[] };
  const compare = (subject: string, ours: unknown, theirs: unknown) => {
    if (String(ours) !== String(theirs))
      result.differences.push(`${subject}: ${ours}, but Go says ${theirs}`);
  };
  const visited = new Set<Listed>();
  const visit = (program: Program, ours: Package, listed: Listed) => {
    if (visited.has(listed)) return;
    visited.add(listed);
    result.packages++;
    const subject = listed.ImportPath;
    compare(subject, [ours.importPath, ours.name], [subject.split(' ')[0], listed.Name]);
    compare(
      subject,
      ours.files.map((file) => basename(file.path)),
      sourcesOf(listed),
    );
    const language = listed.Module ? Number((listed.Module.GoVersion ?? '1.16').split('.')[1]) : release;
    for (const file of ours.files) {
      result.files++;
      if (!file.header.goBuild?.includes('go1.')) compare(file.path, program.languageVersion(file), language);
      for (const { path } of file.header.imports.filter((spec) => spec.path !== 'C')) {
        result.imports++;
        const imported = program.resolveImport(file, path);
        const wanted = byPath.get(listed.ImportMap?.[path] ?? path);
        compare(
          `${path} in ${file.path}`,
          isUnresolved(imported) ? imported.missing : imported.directory,
          wanted?.Dir,
        );
        if (wanted && !isUnresolved(imported)) visit(program, imported, wanted);
      }
    }
  };

  const roots = all.filter((listed) => !listed.DepOnly && !listed.ImportPath.endsWith('.test'));
  for (const listed of roots) {
    const sources = sourcesOf(listed);
    const name = sources.find((source) => source.endsWith('_test.go')) ?? sources[0];
    // Go lists a package with only tests, and recompiles a main package that has only external ones.
    if (!name || (listed.ForTest && !name.endsWith('_test.go'))) continue;
    const loaded = workspace.snapshot().load(join(listed.Dir, name));
    if (isUnresolved(loaded)) result.differences.push(loaded.missing);
    else visit(loaded.program, loaded.program.packageOf(loaded.file), listed);
  }

  const matched = workspace.snapshot().matchPatterns([pattern], cwd);
  const ours = new Set(isUnresolved(matched) ? [] : matched.files);
  const theirs = new Set(
    roots
      .filter((listed) => !listed.ForTest)
      .flatMap((listed) => [...sourcesOf(listed), ...testsOf(listed)].map((name) => join(listed.Dir, name))),
  );
  for (const path of new Set([...ours, ...theirs]))
    compare(`${pattern} matches ${path}`, ours.has(path), theirs.has(path));
  return result;
}
