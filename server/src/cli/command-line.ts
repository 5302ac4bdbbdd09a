import { version } from '../../../package.json';
import { parserFailureText } from '../base/wasm-files';
import { parseArguments } from './arguments-parser';
import { COULD_NOT_RUN, type Command, CommandError, type ExitStatus, FINE } from './command';
import { table } from './output/layout';
import { guardOutput, print, printable, warn } from './output/terminal';

/** The language server is handed in, because neither face imports the other. */
export async function runCommandLine(argv: readonly string[], serve: () => Promise<void>): Promise<void> {
  const lsp: Command = {
    name: 'lsp',
    operands: '',
    summary: 'run the language server, for any editor',
    flags: {
      stdio: { description: 'talk over standard input and output (the default)' },
      clientProcessId: { value: 'PID', description: 'exit when this process has ended' },
    },
    run: (): Promise<ExitStatus> =>
      serve().then(
        () => FINE,
        (error: unknown) => Promise.reject(new CommandError(parserFailureText(error))),
      ),
  };
  if (argv[0] === lsp.name) process.stdout.on('error', () => process.exit());
  else guardOutput();
  // Stands if the event loop runs dry before the command has ended.
  process.exitCode = COULD_NOT_RUN;
  try {
    // The server starts sooner without the code of the other commands.
    const others = argv[0] === lsp.name ? [] : (await import('./commands')).COMMANDS;
    process.exitCode = await dispatch(argv, [...others, lsp]);
  } catch (error) {
    warn(`embedsight: ${failureText(error)}`);
    // A stack helps only with a bug of ours.
    if (!isExpected(error) && error instanceof Error) process.stderr.write(printable(`${error.stack}\n`));
    process.exitCode = COULD_NOT_RUN;
  }
}

/** An error of the operating system, such as a full disk, carries its `syscall`. */
function isExpected(error: unknown): error is Error {
  return error instanceof CommandError || (error instanceof Error && 'syscall' in error);
}

function failureText(error: unknown): string {
  return isExpected(error) ? error.message : `internal error: ${error}`;
}

async function dispatch(
  [name, ...rest]: readonly string[],
  commands: readonly Command[],
): Promise<ExitStatus> {
  const commandNamed = (wanted: string): Command => {
    const command = commands.find((each) => each.name === wanted);
    if (!command) throw new CommandError(`unknown command "${wanted}"; see "embedsight --help"`);
    return command;
  };
  if (name === undefined) {
    process.stderr.write(overview(commands));
    return COULD_NOT_RUN;
  }
  if (['--version', '-version', '-v'].includes(name)) return show(`embedsight ${version}\n`);
  if (['--help', '-help', '-h', 'help'].includes(name))
    return show(rest[0] ? usage(commandNamed(rest[0])) : overview(commands));
  const command = commandNamed(name);
  const args = parseArguments(command, rest);
  return args.has('help') ? show(usage(command)) : command.run(args);
}

function show(text: string): ExitStatus {
  print(text);
  return FINE;
}

function overview(commands: readonly Command[]): string {
  return `Embedsight makes Go's struct embedding visible and safe.

Usage: embedsight COMMAND [FLAGS]

${table(commands.map(({ name, operands, summary }) => [`${name} ${operands}`, summary]))}
A pattern is Go's: ./..., a folder, a file, an import path or all.
Exit status: 0 fine, 1 findings, 2 could not run or could not check everything.
See "embedsight COMMAND --help" for its flags, and "embedsight --version".
`;
}

function usage({ name, operands, summary, flags }: Command): string {
  const rows = Object.entries(flags).map(([flag, { value, description }]): [string, string] => [
    `--${flag} ${value ?? ''}`,
    description,
  ]);
  const sentence = summary.charAt(0).toUpperCase() + summary.slice(1);
  return `Usage: embedsight ${`${name} ${operands}`.trim()} [FLAGS]\n\n${sentence}.\n\n${table(rows)}`;
}
