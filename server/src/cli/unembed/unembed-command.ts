import type { Analysis } from '../../analysis/analysis';
import { AnalysisHost } from '../../analysis/analysis';
import { EmbeddedField } from '../../analysis/promotion/embedded-field';
import { append } from '../../base/collections';
import { Refusal } from '../../edits/refusal';
import { enumeration } from '../../refactorings/enumeration';
import { PlacedRefusal } from '../../refactorings/unembed/request';
import { unembed } from '../../refactorings/unembed/unembed';
import { declaredType, underlying } from '../../semantics/types/declared-types';
import type { Type } from '../../semantics/types/types';
import type { Place } from '../../syntax/place';
import { fileOf, nodeAt, textOf } from '../../syntax/walk';
import { isUnresolved } from '../../workspace/program';
import { deliverChange, WRITE_FLAG } from '../changes/deliver';
import type { Arguments, Command, ExitStatus } from '../command';
import { CommandError, FINE } from '../command';
import { BUILD_FLAGS, openWorkspace } from '../open-workspace';
import { locationOf, locationText } from '../output/locations';
import { Progress } from '../output/progress';
import { warn } from '../output/terminal';
import { typeNamed } from '../type/named-type';

const LISTED_TYPES = 10;

export const UNEMBED: Command = {
  name: 'unembed',
  operands: '[PACKAGE.]TYPE FIELD',
  summary: 'give an embedded field a name, and rewrite all that went through it',
  flags: {
    name: { value: 'NAME', description: "the field's new name, instead of the one that it has" },
    'accept-changes': {
      description: 'go on where the program may behave differently, as with other JSON keys',
    },
    ...WRITE_FLAG,
    ...BUILD_FLAGS,
  },
  run: runUnembed,
};

async function runUnembed(args: Arguments): Promise<ExitStatus> {
  const [typeName, fieldName, surplus] = args.positionals;
  if (!typeName || !fieldName || surplus !== undefined)
    throw new CommandError('name one type and one of its embedded fields; see "embedsight unembed --help"');
  const workspace = await openWorkspace(args);
  const roots = workspace.snapshot().projectRoots(process.cwd());
  const { subject } = typeNamed(workspace, typeName, roots.length > 0);
  // The modules that are nested in the project may use it too.
  workspace.setFolders([...roots, process.cwd()]);
  const analysis = new AnalysisHost(workspace).analysis();
  const embedded = fieldOf(analysis, subject.type, typeName, fieldName);

  let progress: Progress | undefined;
  const result = await unembed(embedded, {
    name: args.has('name') ? (args.value('name') ?? '') : undefined,
    onProgress: (done, total) => {
      if (done === 0) progress = new Progress('read', total, 'declarations');
      else progress?.advance();
    },
  }).finally(() => progress?.clear());
  const refused = `${embedded.name} is not un-embedded`;
  if (result instanceof Refusal)
    throw new CommandError(
      `${result instanceof PlacedRefusal ? placeLabel(result.place) : ''}${refused}: ${result.message}`,
    );
  const [effect] = result.effects;
  if (effect && !args.has('accept-changes')) {
    const texts = result.effects.map(({ text }) => text).join('; ');
    throw new CommandError(
      `${placeLabel(effect.place)}${refused}, since that ${texts}; pass --accept-changes to go on`,
    );
  }

  deliverChange(analysis.snapshot, result.change, args.has('write'));
  for (const { text, place } of result.effects) warn(`embedsight: ${placeLabel(place)}this ${text}`);
  const typesByMembers = new Map<string, string[]>();
  for (const { type, members } of result.losses) append(typesByMembers, enumeration(members), type);
  for (const [members, [type, ...others]] of typesByMembers) {
    const also =
      others.length > 0
        ? `; so ${others.length > 1 ? 'do' : 'does'} ${enumeration([...new Set(others)], LISTED_TYPES)}`
        : '';
    warn(`embedsight: ${type} loses ${members}, which other modules and templates may use${also}`);
  }
  return FINE;
}

/** The field may be given as it is written, such as `*sync.Mutex`. */
function fieldOf(analysis: Analysis, type: Type, typeName: string, given: string): EmbeddedField {
  const spec =
    type.kind === 'named' ? type.symbol.spec : 'alias' in type ? type.alias?.symbol.spec : undefined;
  const context = spec && analysis.load(fileOf(spec).path);
  const declared =
    context && !isUnresolved(context) ? nodeAt(context.file, spec.name.start)?.parent : undefined;
  if (!context || isUnresolved(context) || declared?.kind !== 'typeSpec')
    throw new CommandError(`${typeName} is not a struct`);
  const struct = underlying(context.checker, declaredType(context.checker, declared));
  if (struct.kind !== 'struct') throw new CommandError(`${typeName} is not a struct`);

  const field = struct.fields.find(
    ({ name, declaration }) =>
      name === given ||
      (declaration.names.length === 0 &&
        [textOf(declaration.type), textOf(declaration.type).replace(/^\*/, '')].includes(given)),
  );
  // After `type U T`, the field is written in the declaration of T.
  const embedded = field && EmbeddedField.declaring(analysis, field);
  if (embedded) return embedded;
  if (field) throw new CommandError(`${typeName}.${given} is not embedded`);
  const names = struct.fields.filter((each) => each.embedded).map(({ name }) => name);
  throw new CommandError(`${typeName} does not embed ${given}; it embeds ${enumeration(names) || 'nothing'}`);
}

function placeLabel({ file, start }: Place): string {
  return `${locationText(locationOf(file, start))}: `;
}
