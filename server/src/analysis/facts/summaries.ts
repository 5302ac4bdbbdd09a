// The summaries of the places at which a value can arrive, each computed once as a fact of its file.

import { LIMITS, withinLimits } from '../../base/limits';
import { accessAt } from '../../semantics/expressions/selections';
import { lookupMember, selectedMember } from '../../semantics/members/lookup';
import { signatureKey } from '../../semantics/members/well-known';
import { resolveType } from '../../semantics/types/type-expressions';
import type { Member } from '../../semantics/types/types';
import { isExported } from '../../semantics/types/types';
import type { Expr } from '../../syntax/ast';
import type { Declaration } from '../../syntax/declaration';
import { mayDeclareMethod } from '../../syntax/outline/prefilters';
import type { SourceFile } from '../../syntax/source-file';
import { isTestFile } from '../../workspace/packages/folder-build';
import type { FileContext } from '../analysis';
import { identifiersIn, isSelected, isSelectedMember, type WordPrefilter } from '../index/identifiers';
import {
  filesUsing,
  filesWithWord,
  folderFilesWithWord,
  isInProject,
  needsQualifier,
  refersTo,
} from '../index/references';
import { qualified } from '../index/type-syntax';
import { nodeOfSite, siteKey } from '../site';
import type { AccessPath, FlowTarget, MethodSignature, NamedSymbol, Summary } from './summary';
import { methodNamesOf } from './summary';
import type { Flow } from './summary-builder';
import { SummaryBuilder } from './summary-builder';
import { followType } from './type-origins';

export interface TargetSummaries {
  readonly summaries: readonly { readonly path: string; readonly summary: Summary }[];
  /** Whether a limit kept some of them out. */
  readonly isCut: boolean;
  /** How many files had to be searched for a name. */
  readonly searched: number;
}

export interface SummarySearch {
  /** The file that the value comes from. */
  readonly from: string;
  /** The number of files that may be searched. */
  readonly budget: number;
  /** Whether the values that tests make are followed, though the search did not start in one. */
  readonly inTests: boolean;
}

export async function summariesOf(
  context: FileContext,
  target: FlowTarget,
  path: AccessPath,
  search: SummarySearch,
): Promise<TargetSummaries> {
  const { budget } = search;
  const isDirect = target.kind === 'parameter' || target.kind === 'expression';
  if (!isDirect && budget <= 0) return { summaries: [], isCut: true, searched: 0 };
  const { paths: all, isNarrowed } = await filesOfTarget(context, target, search);
  const isDynamic = target.kind === 'implementations' || target.kind === 'dispatches';
  if (isDynamic && all.length > LIMITS.dispatchFiles) return { summaries: [], isCut: true, searched: 0 };
  const paths = isDirect ? all : all.slice(0, budget);
  const key = `flow ${path} ${targetKey(target)}`;
  const summaries: TargetSummaries['summaries'][number][] = [];
  for (const file of paths) {
    const summary = await context.analysis.fact(file, key, (holder) =>
      summarise(holder, target, { path, origin: undefined }),
    );
    if (summary) summaries.push({ path: file, summary });
  }
  return { summaries, isCut: isNarrowed || paths.length < all.length, searched: isDirect ? 0 : paths.length };
}

export function targetKey(target: FlowTarget): string {
  switch (target.kind) {
    case 'parameter':
      return `parameter ${target.index} ${siteKey(target.func)}`;
    case 'expression':
      return `expression ${siteKey(target.site)}`;
    case 'references':
    case 'type':
      return `${target.kind} ${target.symbol.key}`;
    default:
      return `${target.kind} ${target.method.name} ${target.method.signature} ${'index' in target ? target.index : ''} ${target.siblings}`;
  }
}

interface Candidates {
  readonly paths: readonly string[];
  /** Whether the name is too common to be looked for wherever it could be used. */
  readonly isNarrowed?: boolean;
}

async function filesOfTarget(
  context: FileContext,
  target: FlowTarget,
  { from, inTests }: SummarySearch,
): Promise<Candidates> {
  if (target.kind === 'parameter') return { paths: [target.func.path] };
  if (target.kind === 'expression') return { paths: [target.site.path] };
  const near = context.analysis.snapshot.folderOf(from);
  // A test that merely reads a field or calls a function is seldom a witness, and tests are many.
  const withTests = isTestFile(from) || isTestFile(context.file.path) || (inTests && target.kind === 'type');
  const wanted = (paths: readonly string[]): string[] => [
    ...paths.filter((path) => !isTestFile(path)),
    ...(withTests ? paths.filter(isTestFile) : []),
  ];
  if (!('symbol' in target)) return { paths: await filesWithMethod(context, target, near, wanted) };
  const { symbol } = target;
  if (symbol.onlyIn) return { paths: [symbol.onlyIn] };
  const nearby = async (): Promise<string[]> =>
    wanted(await filesInFolders(context, symbol.name, symbol.directory, near));
  // What a dependency stores or returns is not followed back into the project, where every caller would seem to get it.
  if (!isInProject(context, symbol.directory) && !(target.kind === 'type' && isInProject(context, near)))
    return { paths: await nearby() };
  const paths = wanted(await filesUsing(context, symbol));
  if (symbol.isPackageLevel || paths.length <= LIMITS.commonNameFiles) return { paths };
  // Nearly all of these mean another type's `Value` or `Write`. Those that mean this one mostly import its package.
  const importers = symbol.isOfPrivateType
    ? []
    : wanted(await filesUsing(context, { ...symbol, isPackageLevel: true }));
  return { paths: [...new Set([...(await nearby()), ...importers])], isNarrowed: true };
}

async function filesWithMethod(
  context: FileContext,
  target: Extract<FlowTarget, { method: MethodSignature }>,
  near: string,
  wanted: (paths: readonly string[]) => string[],
): Promise<string[]> {
  const { name } = target.method;
  const declaring = target.kind === 'implementations' ? target.directory : near;
  const inProject = isExported(name) && isInProject(context, near) ? await filesWithWord(context, name) : [];
  const paths = wanted([
    ...new Set([...(await filesInFolders(context, name, near, declaring)), ...inProject]),
  ]);
  if (target.kind === 'dispatches' || paths.length > LIMITS.searchedFiles) return paths;
  const declares: string[] = [];
  for (const path of paths) {
    const has = await context.analysis.fact(
      path,
      `declares ${name}`,
      ({ file }) => methodsNamed(file, name).length > 0,
    );
    if (has) declares.push(path);
  }
  return declares;
}

async function filesInFolders(context: FileContext, word: string, ...folders: string[]): Promise<string[]> {
  const paths: string[] = [];
  for (const folder of new Set(folders)) paths.push(...(await folderFilesWithWord(context, folder, word)));
  return paths;
}

/** Nothing where the file does nothing with the value. */
async function summarise(context: FileContext, target: FlowTarget, flow: Flow): Promise<Summary | undefined> {
  const builder = new SummaryBuilder(context.checker);
  for (const start of await startsOf(context, builder, target, flow)) {
    if (context.analysis.pacer.isDue) await context.analysis.pacer.yield();
    withinLimits(start);
  }
  const { uses, edges, returns } = builder.summary;
  return uses.length + edges.length + returns.length > 0 ? builder.summary : undefined;
}

/** For each place in the file at which the value arrives, the work of following it from there. */
async function startsOf(
  context: FileContext,
  builder: SummaryBuilder,
  target: FlowTarget,
  flow: Flow,
): Promise<(() => void)[]> {
  const { checker, file } = context;
  switch (target.kind) {
    case 'parameter':
      return [
        (): void => {
          const node = nodeOfSite(file, target.func);
          const func = node?.kind === 'ident' ? node.parent : node;
          if (func?.kind === 'funcDecl' || func?.kind === 'funcLit')
            builder.followParameter(func, target.index, flow);
        },
      ];
    case 'expression':
      return [
        (): void => {
          // The site was made from an expression.
          const node = nodeOfSite(file, target.site) as Expr | undefined;
          if (node?.kind === 'structType') followType(builder, node, flow);
          else if (node?.kind === 'call' && /^\d/.test(flow.path ?? '')) builder.takeResult(node, flow);
          else if (node) builder.follow(node, flow);
        },
      ];
    case 'references':
    case 'type': {
      const isTarget = refersTo(target.symbol.key);
      return (await identifiersIn(context, target.symbol.name, prefilterFor(context, target.symbol))).map(
        (name) => (): void => {
          if (!isTarget(checker, name)) return;
          if (target.kind === 'type') followType(builder, qualified(name), flow);
          else builder.follow(qualified(name), flow);
        },
      );
    }
    case 'implementations':
      return methodsNamed(file, target.method.name).map((declaration) => (): void => {
        const { content } = file.parse(declaration);
        if (content.kind !== 'funcDecl' || !content.receiver) return;
        const receiver = resolveType(checker, content.receiver.type);
        const has = (name: string): Member | undefined =>
          selectedMember(lookupMember(checker, receiver, name, checker.packageOf(content)));
        const method = has(target.method.name);
        if (method && signatureKey(method) === target.method.signature && target.siblings.every(has))
          builder.followParameter(content, target.index, flow);
      });
    case 'dispatches':
      return (await identifiersIn(context, target.method.name, isSelectedMember)).map((name) => (): void => {
        const lookup = accessAt(checker, name)?.lookup;
        if (lookup?.kind !== 'found' || lookup.selection.member.declaration?.kind !== 'methodSpec') return;
        const { member, holder } = lookup.selection;
        const fits =
          signatureKey(member) === target.method.signature &&
          methodNamesOf(checker, holder).every((each) => target.siblings.includes(each));
        if (fits) builder.follow(qualified(name), flow);
      });
  }
}

function methodsNamed(file: SourceFile, name: string): Declaration[] {
  return mayDeclareMethod(name).test(file.text)
    ? file.declarations.filter(({ kind, names }) => kind === 'method' && names[0] === name)
    : [];
}

/** A field or a method gives its value only in a selector, and so does a symbol of another package. */
function prefilterFor(context: FileContext, symbol: NamedSymbol): WordPrefilter | undefined {
  if (!symbol.isPackageLevel) return symbol.onlyIn === undefined ? isSelectedMember : undefined;
  return needsQualifier(context, symbol) ? isSelected : undefined;
}
