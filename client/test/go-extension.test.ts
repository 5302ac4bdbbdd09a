import { homedir } from 'node:os';
import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../shared/settings';
import { withGoExtensionSettings } from '../src/go-extension';

const EMPTY = DEFAULT_SETTINGS.build;
const fill = (go, own = EMPTY) => withGoExtensionSettings(own, (name) => go[name], '/project');

test.each([
  [{}, {}],
  [{ buildTags: 'a,b c' }, { tags: ['a', 'b', 'c'] }],
  [{ buildFlags: ['-race', '-tags', 'a,b'] }, { tags: ['a', 'b'] }],
  [{ buildFlags: ['-tags=a', '--tags=b'] }, { tags: ['b'] }],
  [{ buildTags: 'a', buildFlags: ['-tags=b'] }, { tags: ['a'] }],
  [{ toolsEnvVars: { GOFLAGS: '-mod=mod -tags=a,b' } }, { tags: ['a', 'b'] }],
  [
    { toolsEnvVars: { GOOS: 'js', GOARCH: 'wasm', GOROOT: '/go' } },
    { goos: 'js', goarch: 'wasm', goroot: '/go' },
  ],
  [{ goroot: '~/sdk', toolsEnvVars: { GOROOT: '/go' } }, { goroot: `${homedir()}/sdk` }],
  [{ goroot: `\${workspaceFolder}/go` }, { goroot: '/project/go' }],
  [{ goroot: `\${env:PATH}` }, { goroot: process.env.PATH }],
  [{ goroot: null, buildTags: 7, buildFlags: {}, toolsEnvVars: null }, {}],
])('the Go settings %j give %j', (go, filled) => {
  expect(fill(go)).toEqual({ ...EMPTY, ...filled });
});

test('our own settings win', () => {
  const own = { tags: ['own'], goos: 'plan9', goarch: '386', goroot: '/own' };
  expect(fill({ buildTags: 'a', goroot: '/go', toolsEnvVars: { GOOS: 'js', GOARCH: 'wasm' } }, own)).toEqual(
    own,
  );
});
