import { join } from 'node:path';
import { Checker } from '../../../server/src/semantics/checker';
import { declaredType, underlying } from '../../../server/src/semantics/types/declared-types';
import { typeTerms } from '../../../server/src/semantics/types/type-sets';
import { isExported } from '../../../server/src/semantics/types/types';
import { runGo } from '../../support/go';
import { loadOrThrow, openWorkspace } from '../../support/product';
import type { NamedType } from './members';

/** The exported structs and interfaces of the importable packages, but for generic types and constraints. */
export async function exportedTypes(folder: string, patterns: readonly string[]): Promise<NamedType[]> {
  const format = '{{if .GoFiles}}{{.ImportPath}}\t{{.Dir}}\t{{index .GoFiles 0}}{{end}}';
  const listed = runGo(['list', '-f', format, ...patterns], folder).split('\n');
  const snapshot = (await openWorkspace(folder)).snapshot();
  return listed.flatMap((line) => {
    const [importPath, directory = '', first = ''] = line.split('\t');
    // Reflection may not allocate the types of runtime/cgo.
    if (!importPath || /(^|\/)(internal|vendor)(\/|$)|^(runtime\/cgo|unsafe)$/.test(importPath)) return [];
    const loaded = loadOrThrow(snapshot, join(directory, first));
    const checker = new Checker(loaded.program);
    const declarations = loaded.program.packageOf(loaded.file).files.flatMap((file) => file.declarations);
    return declarations.flatMap((declaration) => {
      const [name = ''] = declaration.names;
      if (!['type', 'alias'].includes(declaration.kind) || !isExported(name)) return [];
      const { content } = declaration.file.parse(declaration);
      if (content.kind !== 'typeSpec' || content.typeParams.length > 0) return [];
      const inner = underlying(checker, declaredType(checker, content));
      const isWanted =
        inner.kind === 'struct' || (inner.kind === 'interface' && typeTerms(checker, inner) === 'all');
      return isWanted ? [{ importPath, name }] : [];
    });
  });
}
