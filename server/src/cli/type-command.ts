import type { Command } from './command';

export const TYPE_COMMANDS: readonly Command[] = [];
