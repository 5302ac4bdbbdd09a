import { dirname, join } from 'node:path';
import { EmbedderSearch } from '../../analysis/index/embedder-search';
import { EmbeddingIndex } from '../../analysis/index/embedding-index';
import { Pacer } from '../../base/cancellation';
import { nodeFileSystem } from '../../base/node-file-system';
import { embedderRows, embedderTree } from '../../ide/type-view/embedder-tree';
import { keyRows } from '../../ide/type-view/key-rows';
import { memberRows } from '../../ide/type-view/member-rows';
import { mermaid } from '../../ide/type-view/mermaid';
import { TypeModel } from '../../ide/type-view/model/type-model';
import type { Encoder } from '../../semantics/encoding/encoder';
import { ENCODERS, encoderAt } from '../../semantics/encoding/libraries/encoders';
import { ancestors } from '../../workspace/files/paths';
import type { Workspace } from '../../workspace/workspace';
import { type Arguments, answering, type Command, CommandError, type ExitStatus, FINE } from '../command';
import { BUILD_FLAGS, openWorkspace } from '../open-workspace';
import { Progress } from '../output/progress';
import { print } from '../output/terminal';
import { embeddersAsJson, membersAsJson, rowsAsText } from './formats';
import { keysAsJson } from './key-formats';
import { type NamedType, typeNamed } from './named-type';

export const TYPE: Command = {
  name: 'type',
  operands: '[PACKAGE.]NAME',
  summary: "print a type's members, where each comes from, and what hides it",
  flags: {
    embedders: { description: 'print who embeds it instead, directly and transitively' },
    encoder: { value: 'IMPORT_PATH', description: 'print the keys that this library gives the type' },
    json: { description: 'print JSON' },
    mermaid: { description: 'print the graph of types for Mermaid' },
    ...BUILD_FLAGS,
  },
  run: showType,
};

async function showType(args: Arguments): Promise<ExitStatus> {
  const [operand, surplus] = args.positionals;
  if (!operand || surplus !== undefined) throw new CommandError('type takes one [PACKAGE.]NAME');
  if (args.has('json') && args.has('mermaid')) throw new CommandError('give --json or --mermaid, not both');
  const encoder = chosenEncoder(args);
  const workspace = await openWorkspace(args);
  const root = projectRoot();
  if (root) workspace.setFolders([root]);
  const text = await answering(operand, () => {
    const named = typeNamed(workspace, operand, root !== undefined);
    return args.has('embedders') ? embedders(workspace, named, args) : members(named, encoder, args);
  });
  print(text);
  return FINE;
}

function chosenEncoder(args: Arguments): Encoder | undefined {
  if (!args.has('encoder')) return undefined;
  if (args.has('embedders') || args.has('mermaid'))
    throw new CommandError('--encoder does not go with --embedders or --mermaid');
  const importPath = args.value('encoder') ?? '';
  const encoder = encoderAt(importPath);
  if (encoder) return encoder;
  const known = ENCODERS.flatMap(({ importPaths }) => importPaths).join(', ');
  throw new CommandError(`unknown encoder ${JSON.stringify(importPath)}; the known ones are ${known}`);
}

/** The folder of the go.work, or else of the go.mod, so that a subfolder gets the same answers. */
function projectRoot(): string | undefined {
  const markers = process.env.GOWORK === 'off' ? ['go.mod'] : ['go.work', 'go.mod'];
  const folders = [...ancestors(nodeFileSystem.paths, process.cwd())];
  const found = markers
    .flatMap((marker) => folders.map((folder) => join(folder, marker)))
    .find((path) => nodeFileSystem.status(path));
  return found && dirname(found);
}

function members({ checker, subject }: NamedType, encoder: Encoder | undefined, args: Arguments): string {
  const model = new TypeModel(checker, subject);
  if (encoder)
    return args.has('json') ? keysAsJson(model, encoder) : rowsAsText(keyRows(model, encoder), false);
  if (args.has('json')) return membersAsJson(model);
  const rows = memberRows(model);
  return args.has('mermaid') ? mermaid(rows, 'members') : rowsAsText(rows, false);
}

async function embedders(
  workspace: Workspace,
  { checker, subject, file }: NamedType,
  args: Arguments,
): Promise<string> {
  const index = new EmbeddingIndex();
  const pacer = new Pacer();
  let progress: Progress | undefined;
  await index.sweep(workspace.snapshot(), pacer, (_, total) => {
    progress ??= new Progress('indexed', total);
    progress.advance();
  });
  progress?.clear();
  const search = new EmbedderSearch(workspace, index, { file, program: checker.program }, pacer);
  const tree = await embedderTree(search, subject);
  if (args.has('json')) return embeddersAsJson(subject, tree);
  const rows = embedderRows(checker, subject, tree);
  return args.has('mermaid') ? mermaid(rows, 'embedders') : rowsAsText(rows, true);
}
