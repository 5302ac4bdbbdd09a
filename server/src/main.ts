import { runCommandLine } from './cli/command-line';
import { CHECK_PROCESS_ARGUMENT } from './lsp/diagnostics/check-process/messages';

const argv: readonly string[] = process.argv.slice(2);

if (argv[0] === CHECK_PROCESS_ARGUMENT && process.send)
  void import('./lsp/diagnostics/check-process/child').then(({ serveChecks }) => serveChecks());
else void runCommandLine(argv, async () => (await import('./lsp/server')).serve());
