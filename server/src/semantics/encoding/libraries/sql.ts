// The row mappers sqlx and gorm, and database/sql itself, to which a value is one column.

import { namedTypeId } from '../../symbol-id';
import type { Field, Type } from '../../types/types';
import { canonicalName } from '../../types/universe';
import { FIRST_OF_SHALLOWEST } from '../contests';
import type { Encoder, FieldView, Operation, Treatment } from '../encoder';
import type { Hook } from '../hooks';
import { TAKES_ANY } from '../hooks';
import type { FieldTag } from '../tags';
import { commaTag, tagValue } from '../tags';
import { calls, KEYED, lowerCase, PLAIN_FIELDS, UNEXPORTED, UNSUPPORTED, unlessUnsettable } from './common';

const VALUE: Hook = { name: 'Value', signature: /^func\(\) \(database\/sql\/driver\.Value, error\)$/ };
const SCAN: Hook = { name: 'Scan', signature: TAKES_ANY };

export const DATABASE_SQL: Encoder = {
  ...PLAIN_FIELDS,
  importPaths: ['database/sql'],
  format: 'SQL',
  marshalers: [VALUE],
  unmarshalers: [SCAN],
  calls: {
    ...calls('encode', 'any', 'Exec ExecContext Query QueryContext QueryRow QueryRowContext'),
    ...calls('decode', 'any', 'Row.Scan Rows.Scan'),
  },
  walksFields: false,
};

function isColumn(view: FieldView): boolean {
  return (
    view.shape.kind !== 'struct' || namedTypeId(view.type) === 'time.Time' || view.hasHook([VALUE, SCAN])
  );
}

function treatAsSqlx(view: FieldView, operation: Operation): Treatment {
  const { field, tag, isExported } = view;
  if (!field.embedded && !isExported) return UNEXPORTED;
  const name = tag.name ?? (tag.options.size > 0 ? undefined : lowerCase(field.name));
  if (!field.embedded && isColumn(view)) return name === undefined ? UNSUPPORTED : KEYED;
  // An embedded field is never a column itself.
  if (view.shape.kind !== 'struct') return UNSUPPORTED;
  const prefix = field.embedded ? tag.name : name;
  const inlined: Treatment = { role: 'inlined', prefix: prefix === undefined ? '' : `${prefix}.` };
  if (operation === 'decode' || !view.isPointer) return unlessUnsettable(inlined, view, operation, 'panic');
  const cause = 'cannot bind a name through a nil pointer';
  return { ...inlined, fault: { effect: 'panic', cause, onlyWhile: 'nil', needsKey: true } };
}

export const SQLX: Encoder = {
  importPaths: ['github.com/jmoiron/sqlx'],
  format: 'sqlx',
  tag: 'db',
  nestsByName: false,
  mainOperation: 'decode',
  marshalers: [],
  unmarshalers: [SCAN],
  takesAddress: 'never',
  contests: { encode: FIRST_OF_SHALLOWEST, decode: FIRST_OF_SHALLOWEST },
  calls: {
    ...calls(
      'decode',
      0,
      'DB.Get DB.Select Tx.Get Tx.Select Stmt.Get Stmt.Select NamedStmt.Get NamedStmt.Select',
    ),
    ...calls('decode', 0, 'Row.StructScan Rows.StructScan'),
    ...calls('decode', 1, 'Get Select StructScan GetContext SelectContext'),
    ...calls('decode', 2, '.GetContext .SelectContext'),
    ...calls('encode', 1, 'Named NamedExec NamedQuery BindNamed'),
    ...calls('encode', 2, '.NamedExec .NamedQuery .BindNamed NamedExecContext NamedQueryContext'),
    ...calls('encode', 3, '.NamedExecContext .NamedQueryContext'),
  },
  readTag(field): FieldTag {
    const tag = commaTag(tagValue(field, 'db'));
    return { ...tag, omitted: tag.name === '-' };
  },
  keyOf: lowerCase,
  treat: treatAsSqlx,
};

/** gorm's tag is `key:value;key`, with keys in any case. */
function gormSettings(field: Field): Map<string, string> {
  const settings = (tagValue(field, 'gorm') ?? '').split(';').filter((each) => each.trim() !== '');
  return new Map(
    settings.map((setting) => {
      const [key = '', ...value] = setting.split(':');
      return [key.trim().toLowerCase(), value.length > 0 ? value.join(':') : key.trim()];
    }),
  );
}

const INITIALISMS =
  /API|ASCII|CPU|CSS|DNS|EOF|GUID|HTML|HTTP|ID|IP|JSON|LHS|QPS|RAM|RHS|RPC|SLA|SMTP|SSH|TLS|TTL|UID|UI|UUID|URI|URL|UTF8|VM|XML|XSRF|XSS/g;

/** A capital starts a word unless it follows another, and comes before a capital, a digit or the end. */
function snakeCase(name: string): string {
  return name
    .replace(INITIALISMS, (word) => word.charAt(0) + word.slice(1).toLowerCase())
    .replace(/(?<=[^_A-Z])[A-Z](?!_)|(?<=[A-Z])[A-Z](?=[^A-Z\d_])|(?<=_)[A-Z]$/g, '_$&')
    .replace(/[A-Z]/g, lowerCase);
}

function treatAsGorm(view: FieldView): Treatment {
  const { field, tag, isExported } = view;
  if (!isExported) return UNEXPORTED;
  const { shape } = view;
  const isTime = namedTypeId(view.type) === 'time.Time';
  const isBytes = 'element' in shape && shape.kind !== 'map' && isByte(view.underlying(shape.element));
  const isFlattened =
    tag.options.has('embedded') || (field.embedded && !isTime && !isBytes && !view.hasHook([VALUE]));
  if (isFlattened && shape.kind === 'struct')
    return { role: 'inlined', prefix: gormSettings(field).get('embeddedprefix') };
  if (isFlattened && shape.kind !== 'basic') {
    const cause = 'can embed only a struct';
    return {
      role: 'unsupported',
      fault: { effect: 'error', cause, cure: 'Tag it gorm:"-", or give it a name' },
    };
  }
  const hasColumnType = ['type', 'serializer', 'json', 'column'].some((option) => tag.options.has(option));
  // Any other struct or slice is an association, which has a table of its own.
  return shape.kind === 'basic' || isTime || isBytes || hasColumnType || view.hasHook([VALUE])
    ? KEYED
    : UNSUPPORTED;
}

function isByte(type: Type): boolean {
  return type.kind === 'basic' && canonicalName(type) === 'uint8';
}

export const TABLE_NAME: Hook = {
  name: 'TableName',
  signature: /^func\((gorm\.io\/gorm\/schema\.Namer)?\) \(string\)$/,
};

const LIFECYCLE_HOOKS: readonly Hook[] = ['Save', 'Create', 'Update', 'Delete']
  .flatMap((event) => [`Before${event}`, `After${event}`])
  .concat('AfterFind')
  .map((name) => ({ name, signature: /^func\(\*gorm\.io\/gorm\.DB\) \(error\)$/ }));

export const GORM: Encoder = {
  importPaths: ['gorm.io/gorm'],
  format: 'gorm',
  tag: 'gorm',
  tagHasSettings: true,
  nestsByName: false,
  mainOperation: 'encode',
  marshalers: [VALUE],
  unmarshalers: [SCAN],
  takesAddress: 'always',
  hooksOnlyInFields: true,
  callbacks: [TABLE_NAME, ...LIFECYCLE_HOOKS],
  contests: { encode: FIRST_OF_SHALLOWEST, decode: FIRST_OF_SHALLOWEST },
  calls: {
    ...calls(
      'encode',
      0,
      'DB.Create DB.CreateInBatches DB.Save DB.Updates DB.Model DB.Delete DB.AutoMigrate',
    ),
    ...calls('decode', 0, 'DB.First DB.Last DB.Take DB.Find DB.FindInBatches DB.FirstOrCreate DB.Scan'),
  },
  readTag(field): FieldTag {
    const settings = gormSettings(field);
    const omitted = ['-', 'all'].includes(settings.get('-')?.trim().toLowerCase() ?? '');
    return { omitted, name: settings.get('column'), options: new Set(settings.keys()) };
  },
  keyOf: snakeCase,
  treat: treatAsGorm,
  namedInlineOption: (): string => 'embedded',
};
