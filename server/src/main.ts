import { runCommandLine } from './cli/command-line';

void runCommandLine(process.argv.slice(2), async () => (await import('./lsp/server')).serve());
