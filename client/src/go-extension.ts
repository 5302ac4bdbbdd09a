// Users of the Go extension have already said how their code is built, and need not say it twice.

import { homedir } from 'node:os';
import type { BuildSettings } from '../../shared/settings';

/** Fills what our own settings leave empty. `goSetting` gives whatever the user typed under `go.NAME`. */
export function withGoExtensionSettings(
  own: BuildSettings,
  goSetting: (name: string) => unknown,
  workspaceFolder: string | undefined,
): BuildSettings {
  const variable = (name: string): string => textOf(Object(goSetting('toolsEnvVars'))[name]);
  const tags =
    textOf(goSetting('buildTags')) ||
    tagsAmong([goSetting('buildFlags')].flat().map(textOf)) ||
    tagsAmong(variable('GOFLAGS').split(/\s+/));
  return {
    tags: own.tags?.length > 0 ? own.tags : tags.split(/[\s,]+/).filter(Boolean),
    goos: own.goos || variable('GOOS'),
    goarch: own.goarch || variable('GOARCH'),
    goroot: expandPath(
      textOf(own.goroot) || textOf(goSetting('goroot')) || variable('GOROOT'),
      workspaceFolder,
    ),
  };
}

function textOf(value: unknown): string {
  return typeof value === 'string' ? value : '';
}

/** As for the go command, the last `-tags` counts. */
function tagsAmong(flags: readonly string[]): string {
  const index = flags.findLastIndex((flag) => /^--?tags(=|$)/.test(flag));
  if (index < 0) return '';
  return flags[index]?.split('=')[1] ?? flags[index + 1] ?? '';
}

function expandPath(path: string, workspaceFolder: string | undefined): string {
  return path
    .replace(/^~(?=$|[\\/])/, homedir)
    .replace(/\$\{workspace(?:Folder|Root)\}/g, (written) => workspaceFolder ?? written)
    .replace(/\$\{env:(\w+)\}/g, (_, name: string) => process.env[name] ?? '');
}
