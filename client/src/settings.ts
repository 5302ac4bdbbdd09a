import { type ConfigurationChangeEvent, workspace } from 'vscode';
import { DEFAULT_SETTINGS, SETTINGS_SECTION, type Settings } from '../../shared/settings';
import { withGoExtensionSettings } from './go-extension';

const GO_SECTION = 'go';

export function affectsSettings(change: ConfigurationChangeEvent): boolean {
  return change.affectsConfiguration(SETTINGS_SECTION) || change.affectsConfiguration(GO_SECTION);
}

export function readSettings(): Settings {
  const settings = workspace.getConfiguration().get(SETTINGS_SECTION, DEFAULT_SETTINGS);
  const folder = workspace.workspaceFolders?.[0]?.uri;
  const go = workspace.getConfiguration(GO_SECTION, folder);
  // VS Code withholds an untrusted workspace's Go settings only where the Go extension is installed.
  const goSetting = (name: string): unknown =>
    workspace.isTrusted ? go.get(name) : go.inspect(name)?.globalValue;
  return { ...settings, build: withGoExtensionSettings(settings.build, goSetting, folder?.fsPath) };
}
