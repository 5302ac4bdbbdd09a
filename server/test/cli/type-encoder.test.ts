import { expect, test } from 'vitest';
import { embedsight, goMod } from '../support/command';
import { temporaryFolder } from '../support/temporary-folder';

const SOURCE = `package m

type Base struct{ UserID int }

type Account struct {
	Base
	Name string \`yaml:"label"\`
}

type Job struct {
	Base
	Run func()
}
`;

function type(...parameters: string[]) {
  return embedsight(temporaryFolder([goMod(), ['m.go', SOURCE]]), ['type', ...parameters]);
}

test('--encoder adds the keys of that library to the JSON', () => {
  const answer = JSON.parse(type('Account', '--encoder', 'gorm.io/gorm', '--json').stdout);
  expect(answer.keys).toEqual([
    { key: 'user_id', path: ['Base'], name: 'UserID' },
    { key: 'name', path: [], name: 'Name' },
  ]);
  expect(answer.members).toHaveLength(3);
});

test('--encoder prints the keys as text', () => {
  expect(type('Account', '--encoder', 'gopkg.in/yaml.v3').stdout).toMatch(/"base".*Base\n.*"label".*Name\n/);
});

test('a struct that the library refuses has no keys, and the cause is named', () => {
  expect(JSON.parse(type('Job', '--encoder', 'encoding/json', '--json').stdout)).toMatchObject({
    json: [],
    keys: [],
    noKeys: 'encoding fails at Run: the library cannot encode a func',
  });
});

test('an unknown encoder gets the list of known ones', () => {
  const { status, stderr } = type('Account', '--encoder', 'yaml');
  expect(status).toBe(2);
  expect(stderr).toMatch(/unknown encoder "yaml".*gopkg\.in\/yaml\.v3/);
});
