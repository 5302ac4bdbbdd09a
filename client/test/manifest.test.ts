import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { DEFAULT_SETTINGS, SETTINGS_SECTION } from '../../shared/settings';
import { COMMANDS } from '../src/commands';

const { commands, configuration, menus, walkthroughs } = manifest.contributes;
const settings = Object.entries(configuration.properties);

function flatten(name, value) {
  if (typeof value !== 'object' || Array.isArray(value)) return [[name, value]];
  return Object.entries(value).flatMap(([key, inner]) => flatten(`${name}.${key}`, inner));
}

test('the settings and their defaults are those of shared/settings.ts', () => {
  expect(Object.fromEntries(settings.map(([name, setting]) => [name, setting.default]))).toEqual(
    Object.fromEntries(flatten(SETTINGS_SECTION, DEFAULT_SETTINGS)),
  );
});

test.each(settings)('%s is described', (_, setting) => {
  expect(setting.markdownDescription).toMatch(/\w.*\.$/);
});

test('the restricted settings exist', () => {
  for (const name of manifest.capabilities.untrustedWorkspaces.restrictedConfigurations) {
    expect(Object.keys(configuration.properties)).toContain(name);
  }
});

test('the commands are those of the client', () => {
  expect(commands.map(({ command }) => command).sort()).toEqual(Object.values(COMMANDS).sort());
});

test('the menus and the walkthrough name only those commands', () => {
  for (const name of JSON.stringify([menus, walkthroughs]).match(/embedsight\.\w+/g)) {
    expect(Object.values(COMMANDS)).toContain(name);
  }
});

test('the icon and the pages of the walkthrough exist', () => {
  const pages = walkthroughs.flatMap(({ steps }) => steps.map(({ media }) => media.markdown));
  expect([manifest.icon, ...pages].filter((path) => !existsSync(path))).toEqual([]);
});
