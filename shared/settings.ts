// The settings that the client sends and the server reads. package.json describes the same ones.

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
}

export const DEFAULT_SETTINGS: Settings = {
  build: { tags: [], goos: '', goarch: '', goroot: '' },
};
