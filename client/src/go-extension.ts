// Users of the Go extension have already said how their code is built, and need not say it twice.

import { homedir } from 'node:os';
import { delimiter, isAbsolute, resolve } from 'node:path';
import type { GoTools } from '../../shared/go-tools';
import type { BuildSettings } from '../../shared/settings';

/** The variables that decide which Go, which modules and which files are loaded. Others may hold secrets. */
const LOADING_VARIABLE =
  /^(?:GO(?:PATH|MODCACHE|FLAGS|WORK|ENV|TOOLCHAIN|EXPERIMENT|BIN|111MODULE|386|AMD64|ARM|ARM64|MIPS|MIPS64|PPC64|RISCV64)|CGO_ENABLED|CC|PATH|Path)$/;

/** The build flags that bear on loading, and that may have their value in the next word. */
const FLAG_WITH_VALUE = /^-(?:tags|mod|modfile)$/;

/**
 * Fills what our own settings leave empty. `goSetting` gives whatever the user typed under `go.NAME`, and
 * `goplsSettings` is what stands under `gopls`.
 */
export function withGoExtensionSettings(
  own: BuildSettings,
  goSetting: (name: string) => unknown,
  workspaceFolder: string | undefined,
  goplsSettings?: unknown,
): BuildSettings & { readonly goTools?: GoTools } {
  const expand = (value: unknown): string => expandVariables(textOf(value), workspaceFolder);
  const gopls = (name: string): unknown => {
    const settings = Object(goplsSettings);
    return settings[`build.${name}`] ?? settings[name] ?? Object(settings.build)[name];
  };
  const variables: Record<string, unknown> = {
    ...Object(goSetting('toolsEnvVars')),
    ...Object(gopls('env')),
  };
  const gopath = textOf(goSetting('gopath')).split(delimiter).map(expand).join(delimiter);
  const environment = Object.fromEntries([
    ...(gopath ? [['GOPATH', gopath]] : []),
    ...Object.entries(variables)
      .filter(([name]) => LOADING_VARIABLE.test(name))
      .map(([name, value]) => [name, expand(typeof value === 'number' ? `${value}` : value)]),
  ]);

  // As in the Go extension, the flags that are set for gopls replace the general ones.
  const goplsFlags = buildFlags(gopls('buildFlags'));
  const flags = (goplsFlags.length > 0 ? goplsFlags : buildFlags(goSetting('buildFlags'))).map(expand);
  const tags =
    tagsAmong(goplsFlags) ||
    textOf(goSetting('buildTags')) ||
    tagsAmong(flags) ||
    tagsAmong(buildFlags(expand(variables.GOFLAGS)));

  const command = expand(Object(goSetting('alternateTools')).go);
  const isRelative = /[\\/]/.test(command) && !isAbsolute(command);
  const otherFlags = flags.filter((flag) => !flag.startsWith('-tags='));
  const goTools: GoTools = {
    ...(command && { command: isRelative && workspaceFolder ? resolve(workspaceFolder, command) : command }),
    ...(Object.keys(environment).length > 0 && { environment }),
    ...(otherFlags.length > 0 && { flags: otherFlags }),
  };
  return {
    tags: own.tags?.length > 0 ? own.tags : (tags.match(/[^\s,"']+/g) ?? []),
    goos: own.goos || expand(variables.GOOS),
    goarch: own.goarch || expand(variables.GOARCH),
    goroot: expand(own.goroot) || expand(goSetting('goroot')) || expand(variables.GOROOT),
    ...(Object.keys(goTools).length > 0 && { goTools }),
  };
}

function textOf(value: unknown): string {
  return typeof value === 'string' ? value : '';
}

/** Each flag as `-name` or `-name=value`, without quotes. Users also write several words in one item. */
function buildFlags(setting: unknown): string[] {
  const flags: string[] = [];
  for (const item of [setting].flat().map(textOf)) {
    const words = item.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
    for (const word of words.map((each) => each.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'))) {
      const last = flags.at(-1) ?? '';
      if (word.startsWith('-')) flags.push(word.replace(/^--/, '-'));
      else if (FLAG_WITH_VALUE.test(last)) flags[flags.length - 1] = `${last}=${word}`;
      else if (last.startsWith('-tags=')) flags[flags.length - 1] = `${last} ${word}`;
    }
  }
  return flags;
}

/** As for the go command, the last `-tags` counts. */
function tagsAmong(flags: readonly string[]): string {
  return flags.findLast((flag) => flag.startsWith('-tags='))?.slice('-tags='.length) ?? '';
}

function expandVariables(text: string, workspaceFolder: string | undefined): string {
  return text
    .replace(/^~(?=$|[\\/])/, homedir)
    .replace(/\$\{workspace(?:Folder|Root)\}/g, (written) => workspaceFolder ?? written)
    .replace(/\$\{env:(\w+)\}/g, (_, name: string) => process.env[name] ?? '');
}
