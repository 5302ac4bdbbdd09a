import { CHECK } from './check/check-command';
import type { Command } from './command';
import { DIFF } from './diff-command';
import { EXPLAIN } from './explain-command';
import { REWRITE_COMMANDS } from './rewrite/rewrite-commands';
import { RULES_COMMAND } from './rules-command';
import { TYPE } from './type/type-command';
import { UNEMBED } from './unembed/unembed-command';

/** All but `lsp`, in the order of the help. */
export const COMMANDS: readonly Command[] = [
  EXPLAIN,
  TYPE,
  CHECK,
  DIFF,
  RULES_COMMAND,
  ...REWRITE_COMMANDS,
  UNEMBED,
];
