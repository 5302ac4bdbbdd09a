// The libraries that the model knows. To add one, describe it and list it here.

import type { Encoder } from '../encoder';
import { IS_ZERO } from '../hooks';
import { BSON_V1, BSON_V2 } from './bson';
import { GOB } from './gob';
import { JSON_V1, JSON_V2, KUBERNETES_YAML } from './json';
import { MAPSTRUCTURE, MITCHELLH_MAPSTRUCTURE, VIPER } from './mapstructure';
import { BINARY, TEXT } from './methods-only';
import { DATABASE_SQL, GORM, SQLX } from './sql';
import { BURNTSUSHI_TOML, PELLETIER_TOML } from './toml';
import { XML } from './xml';
import { GO_YAML_V3, GOCCY_YAML, YAML_V2, YAML_V3, YAML_V4 } from './yaml';

/** The first with a tag is the one that stands for that tag, where nothing shows which is used. */
export const ENCODERS: readonly Encoder[] = [
  JSON_V1,
  JSON_V2,
  KUBERNETES_YAML,
  XML,
  GOB,
  YAML_V3,
  GO_YAML_V3,
  YAML_V2,
  YAML_V4,
  GOCCY_YAML,
  BURNTSUSHI_TOML,
  PELLETIER_TOML,
  MAPSTRUCTURE,
  MITCHELLH_MAPSTRUCTURE,
  VIPER,
  BSON_V2,
  BSON_V1,
  SQLX,
  GORM,
];

/** All that hand a value to its marshal methods. */
export const HOOK_CALLERS: readonly Encoder[] = [...ENCODERS, DATABASE_SQL, TEXT, BINARY];

/** The name of every method that any of them calls. */
export const HOOK_NAMES: ReadonlySet<string> = new Set(
  HOOK_CALLERS.flatMap(({ marshalers, unmarshalers, callbacks = [] }) => [
    ...marshalers,
    ...unmarshalers,
    ...callbacks,
  ])
    .concat(IS_ZERO)
    .map(({ name }) => name),
);

const BY_IMPORT_PATH: ReadonlyMap<string, Encoder> = new Map(
  ENCODERS.flatMap((encoder) => encoder.importPaths.map((path) => [path, encoder] as const)),
);

export function encoderAt(importPath: string): Encoder | undefined {
  return BY_IMPORT_PATH.get(importPath);
}
