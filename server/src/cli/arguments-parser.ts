import { type ParseArgsConfig, parseArgs } from 'node:util';
import { Arguments, type Command, CommandError } from './command';

/** The values of a switch that Go's `flag` package takes. */
const TRUE = /^(?:1|t|true)$/i;
const FALSE = /^(?:0|f|false)$/i;

export function parseArguments(command: Command, words: readonly string[]): Arguments {
  const flags: Command['flags'] = { ...command.flags, help: { description: '' } };
  const options: ParseArgsConfig['options'] = Object.fromEntries(
    Object.entries(flags).map(([name, flag]) => [
      name,
      flag.value ? { type: 'string', multiple: true } : { type: 'boolean' },
    ]),
  );
  try {
    const args = withLongFlags(flags, words);
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    return new Arguments(positionals, values);
  } catch (error) {
    const [cause] = (error instanceof Error ? error.message : String(error)).split(/\.\s/);
    throw new CommandError(`${cause}; see "embedsight ${command.name} --help"`);
  }
}

/** Rewrites Go's spellings, such as `-json`, `-tags=a` and `-fix=false`, as Node's parser wants them. */
function withLongFlags(flags: Command['flags'], words: readonly string[]): string[] {
  const end = words.includes('--') ? words.indexOf('--') : words.length;
  const rewritten = words.slice(0, end).flatMap((word) => {
    const [, name, value] = /^--?([^=-][^=]*)(?:=(.*))?$/s.exec(word === '-h' ? '--help' : word) ?? [];
    if (name === undefined) return [word];
    if (!Object.hasOwn(flags, name)) throw new Error(`Unknown option '${word.split('=')[0]}'`);
    const isSwitch = !flags[name]?.value;
    if (value === undefined || (isSwitch && TRUE.test(value))) return [`--${name}`];
    return isSwitch && FALSE.test(value) ? [] : [`--${name}=${value}`];
  });
  return [...rewritten, ...words.slice(end)];
}
