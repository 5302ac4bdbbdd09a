import type { Command } from './command';

export const REWRITE_COMMANDS: readonly Command[] = [];
