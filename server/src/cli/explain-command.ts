import { resolve } from 'node:path';
import { type Explanation, explainAt } from '../ide/hover/explain';
import { hoverAt } from '../ide/hover/hover';
import { plainText } from '../ide/rich-text';
import { Checker } from '../semantics/checker';
import type { Place } from '../syntax/place';
import type { SourceFile } from '../syntax/source-file';
import { type Arguments, answering, type Command, CommandError, type ExitStatus, FINE } from './command';
import { BUILD_FLAGS, loadFile, openWorkspace } from './open-workspace';
import {
  type LineLocation,
  locationOf,
  locationText,
  offsetAtLocation,
  parseLocation,
} from './output/locations';
import { print } from './output/terminal';

export const EXPLAIN: Command = {
  name: 'explain',
  operands: 'FILE:LINE:COL',
  summary: 'print the hover at a place, and where the owner is',
  flags: { json: { description: 'print JSON' }, ...BUILD_FLAGS },
  run: explain,
};

type NamedLocation = LineLocation & { readonly name: string };

interface Answer {
  readonly kind: 'field' | 'method' | 'ambiguous' | 'unknown' | 'type' | 'none';
  readonly hover: readonly string[];
  readonly name?: string;
  readonly path?: readonly string[];
  readonly depth?: number;
  readonly declarations: readonly NamedLocation[];
  readonly owners: readonly NamedLocation[];
}

async function explain(args: Arguments): Promise<ExitStatus> {
  const [operand, surplus] = args.positionals;
  if (operand === undefined || surplus !== undefined)
    throw new CommandError('explain takes one FILE:LINE:COL');
  const location = parseLocation(operand);
  const workspace = await openWorkspace(args);
  const { file, program } = loadFile(workspace.snapshot(), resolve(location.file));
  const offset = offsetAtLocation(file, location);
  const answer = await answering(operand, () => answerAt(new Checker(program), file, offset));
  print(`${args.has('json') ? JSON.stringify(answer, null, 2) : answerText(answer)}\n`);
  return FINE;
}

/** Unlike a hover, this was asked for, so it answers even where there is little to tell. */
function answerAt(checker: Checker, file: SourceFile, offset: number): Answer {
  const explanation = explainAt(checker, file, offset);
  const shown = hoverAt(checker, file, offset)?.lines.map(plainText);
  if (!explanation)
    return { kind: shown ? 'type' : 'none', hover: shown ?? [], declarations: [], owners: [] };
  const common = { name: explanation.name.name, hover: shown ?? [quietLine(explanation)] };
  if (explanation.kind === 'unknown') return { kind: 'unknown', ...common, declarations: [], owners: [] };
  const declarations = explanation.declarations.map(namedLocation);
  if (explanation.kind === 'ambiguous') return { kind: 'ambiguous', ...common, declarations, owners: [] };
  const { member, path } = explanation.selection;
  return {
    kind: member.kind,
    ...common,
    path: path.map((field) => field.name),
    depth: path.length,
    declarations,
    owners: explanation.owners.map(namedLocation),
  };
}

function quietLine(explanation: Explanation): string {
  return explanation.kind === 'unknown'
    ? `${explanation.name.name} cannot be traced: ${explanation.cause}`
    : explanation.headline;
}

function namedLocation({ file, start, end }: Place): NamedLocation {
  return { name: file.text.slice(start, end), ...locationOf(file, start) };
}

function answerText({ kind, hover, declarations, owners }: Answer): string {
  if (kind === 'none') return 'nothing to explain: no selector, literal key or embedding type stands there';
  const placeLine = (role: string, place: NamedLocation): string =>
    `${locationText(place)}: ${role} ${place.name}`;
  return [
    ...hover,
    ...owners.map((owner) => placeLine('owner', owner)),
    ...declarations.map((declaration) => placeLine(kind === 'ambiguous' ? 'candidate' : kind, declaration)),
  ].join('\n');
}
