// The settings that the client sends and the server reads. package.json and docs/settings.md describe the same ones.

import type { Severities } from './severities';

export const SETTINGS_SECTION = 'embedsight';

/** An empty value leaves the choice to the user's Go settings. */
export interface BuildSettings {
  readonly tags: readonly string[];
  readonly goos: string;
  readonly goarch: string;
  readonly goroot: string;
}

export interface Settings {
  readonly build: BuildSettings;
  readonly diagnostics: { readonly scope: 'workspace' | 'openFiles' };
  readonly silentChanges: { readonly automatic: boolean };
  readonly hover: { readonly members: boolean; readonly types: boolean; readonly embeddedFields: boolean };
  readonly codeLens: { readonly embedders: boolean; readonly overrides: boolean };
  readonly inlayHints: { readonly omittedPath: boolean };
  readonly view: { readonly followCursor: boolean };
  readonly severity: Severities;
}

export const DEFAULT_SETTINGS: Settings = {
  build: { tags: [], goos: '', goarch: '', goroot: '' },
  diagnostics: { scope: 'workspace' },
  silentChanges: { automatic: true },
  hover: { members: true, types: true, embeddedFields: true },
  codeLens: { embedders: true, overrides: true },
  inlayHints: { omittedPath: false },
  view: { followCursor: true },
  severity: {},
};
