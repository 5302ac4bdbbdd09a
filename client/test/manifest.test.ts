import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { DEFAULT_SETTINGS, SETTINGS_SECTION } from '../../shared/settings';
import { COMMANDS, CONTEXT, VIEW } from '../src/commands';

const { commands, configuration, menus, views, viewsWelcome, walkthroughs } = manifest.contributes;
// The severities are generated from the rules, and have a test of their own.
const settings = Object.entries(configuration.properties).filter(([name]) => !name.includes('.severity.'));

function flatten(name, value) {
  if (typeof value !== 'object' || Array.isArray(value)) return [[name, value]];
  return Object.entries(value).flatMap(([key, inner]) => flatten(`${name}.${key}`, inner));
}

test('the settings and their defaults are those of shared/settings.ts', () => {
  expect(Object.fromEntries(settings.map(([name, setting]) => [name, setting.default]))).toEqual(
    Object.fromEntries(flatten(SETTINGS_SECTION, DEFAULT_SETTINGS)),
  );
});

test('docs/settings.md lists the same settings and defaults', () => {
  const page = readFileSync('docs/settings.md', 'utf8');
  const documented = [...page.matchAll(/^\| `(embedsight\.[^`]+)` +\| `([^`]+)` +\|/gm)];
  expect(documented.map(([, name, value]) => [name, JSON.parse(value)])).toEqual(
    settings.map(([name, setting]) => [name, setting.default]),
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

test('the menus, the view and the walkthrough name only what the client has', () => {
  const known = [
    ...Object.values(COMMANDS),
    ...Object.values(CONTEXT),
    VIEW,
    ...Object.keys(configuration.properties),
  ];
  for (const name of JSON.stringify([menus, walkthroughs, views, viewsWelcome]).match(
    /embedsight(\.\w+)+/g,
  )) {
    expect(known).toContain(name);
  }
});

test('the icon and the pages of the walkthrough exist', () => {
  const pages = walkthroughs.flatMap(({ steps }) => steps.map(({ media }) => media.markdown));
  expect([manifest.icon, ...pages].filter((path) => !existsSync(path))).toEqual([]);
});
