import { type ConfigurationChangeEvent, workspace } from 'vscode';
import type { Settings } from '../../shared/settings';
import { DEFAULT_SETTINGS, SETTINGS_SECTION } from '../../shared/settings';
import { withGoExtensionSettings } from './go-extension';

const GO_SECTION = 'go';
const GOPLS_SECTION = 'gopls';

export function affectsSettings(change: ConfigurationChangeEvent): boolean {
  return [SETTINGS_SECTION, GO_SECTION, GOPLS_SECTION].some((section) =>
    change.affectsConfiguration(section),
  );
}

/** An empty build value counts as unset, but a severity must be left out for `.embedsight.json` to decide it. */
export function readSettings(): Settings {
  const settings = workspace.getConfiguration().get(SETTINGS_SECTION, DEFAULT_SETTINGS);
  const folder = workspace.workspaceFolders?.[0]?.uri;
  const go = workspace.getConfiguration(GO_SECTION, folder);
  // VS Code withholds an untrusted workspace's Go settings only where the Go extension is installed.
  const goSetting = (name: string): unknown =>
    workspace.isTrusted ? go.get(name) : go.inspect(name)?.globalValue;
  const all = workspace.getConfiguration(undefined, folder);
  const gopls: unknown = workspace.isTrusted
    ? all.get(GOPLS_SECTION)
    : all.inspect(GOPLS_SECTION)?.globalValue;
  return {
    ...settings,
    build: withGoExtensionSettings(settings.build, goSetting, folder?.fsPath, gopls),
    severity: Object.fromEntries(
      Object.entries(settings.severity).filter(([code]) => isSet(`severity.${code}`)),
    ),
  };
}

function isSet(name: string): boolean {
  const values = workspace.getConfiguration(SETTINGS_SECTION).inspect(name);
  return (values?.workspaceValue ?? values?.globalValue) !== undefined;
}
