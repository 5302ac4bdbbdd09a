import { parseArgs } from 'node:util';
import { version } from '../../../package.json';
import { CHECK } from './check/check-command';
import {
  Arguments,
  COULD_NOT_RUN,
  type Command,
  CommandError,
  type ExitStatus,
  FINE,
  parserOptions,
} from './command';
import { EXPLAIN } from './explain-command';
import { REWRITE_COMMANDS } from './rewrite/rewrite-commands';
import { TYPE_COMMANDS } from './type/type-command';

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
    run: (): Promise<ExitStatus> => serve().then(() => FINE),
  };
  // A reader such as `head` may leave early, which is no fault.
  process.stdout.on('error', (error: NodeJS.ErrnoException) =>
    process.exit(error.code === 'EPIPE' ? undefined : COULD_NOT_RUN),
  );
  try {
    process.exitCode = await dispatch(argv, [EXPLAIN, ...TYPE_COMMANDS, CHECK, ...REWRITE_COMMANDS, lsp]);
  } catch (error) {
    const isExpected = error instanceof CommandError;
    const detail = isExpected
      ? error.message
      : `internal error: ${error instanceof Error ? error.stack : error}`;
    process.stderr.write(`embedsight: ${detail}\n`);
    process.exitCode = COULD_NOT_RUN;
  }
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
  if (name === '--version' || name === '-v') return print(`embedsight ${version}\n`);
  if (['--help', '-h', 'help'].includes(name))
    return print(rest[0] ? usage(commandNamed(rest[0])) : overview(commands));
  const command = commandNamed(name);
  const args = parse(command, rest);
  return args.has('help') ? print(usage(command)) : command.run(args);
}

function parse(command: Command, args: readonly string[]): Arguments {
  try {
    const options = { ...parserOptions(command.flags), help: { type: 'boolean', short: 'h' } } as const;
    const { values, positionals } = parseArgs({ args: [...args], options, allowPositionals: true });
    return new Arguments(positionals, values);
  } catch (error) {
    const [cause] = (error instanceof Error ? error.message : String(error)).split(/\.\s/);
    throw new CommandError(`${cause}; see "embedsight ${command.name} --help"`);
  }
}

function print(text: string): ExitStatus {
  process.stdout.write(text);
  return FINE;
}

function overview(commands: readonly Command[]): string {
  return `Embedsight makes Go's struct embedding visible and safe.

Usage: embedsight COMMAND [FLAGS]

${table(commands.map(({ name, operands, summary }) => [`${name} ${operands}`, summary]))}
A pattern is Go's: ./..., a folder, a file or an import path.
Exit status: 0 fine, 1 findings, 2 could not run.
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

function table(rows: readonly [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}\n`).join('');
}
