import { homedir } from 'node:os';
import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../shared/settings';
import { withGoExtensionSettings } from '../src/go-extension';

const EMPTY = DEFAULT_SETTINGS.build;
const fill = (go, own = EMPTY) => withGoExtensionSettings(own, (name) => go[name], '/project', go.gopls);

test.each([
  [{}, {}],
  [{ buildTags: 'a,b c' }, { tags: ['a', 'b', 'c'] }],
  [{ buildFlags: ['-race', '-tags', 'a,b'] }, { tags: ['a', 'b'], goTools: { flags: ['-race'] } }],
  [{ buildFlags: ['-tags=a', '--tags=b'] }, { tags: ['b'] }],
  [{ buildTags: 'a', buildFlags: ['-tags=b'] }, { tags: ['a'] }],
  [
    { toolsEnvVars: { GOFLAGS: '-mod=mod -tags=a,b' } },
    { tags: ['a', 'b'], goTools: { environment: { GOFLAGS: '-mod=mod -tags=a,b' } } },
  ],
  [{ buildFlags: ['-tags="a b"'] }, { tags: ['a', 'b'] }],
  [{ buildFlags: ['-tags', 'a b'] }, { tags: ['a', 'b'] }],
  [{ buildFlags: ["-tags 'a,b' -mod vendor"] }, { tags: ['a', 'b'], goTools: { flags: ['-mod=vendor'] } }],
  [{ buildTags: 'go', gopls: { 'build.buildFlags': ["-tags='a b'"] } }, { tags: ['a', 'b'] }],
  [{ gopls: { buildFlags: ['-tags=a'], env: { GOOS: 'js' } } }, { tags: ['a'], goos: 'js' }],
  [{ gopls: { build: { buildFlags: ['-tags=a'] } } }, { tags: ['a'] }],
  [{ alternateTools: { go: 'go1.26.1', gopls: 'other' } }, { goTools: { command: 'go1.26.1' } }],
  [{ alternateTools: { go: 'tools/go.sh' } }, { goTools: { command: '/project/tools/go.sh' } }],
  [
    { gopath: `\${workspaceFolder}/a:~/b` },
    { goTools: { environment: { GOPATH: `/project/a:${homedir()}/b` } } },
  ],
  [
    { toolsEnvVars: { CGO_ENABLED: 0, GOWORK: 'off', GOEXPERIMENT: 'nojsonv2', TOKEN: 'secret' } },
    { goTools: { environment: { CGO_ENABLED: '0', GOWORK: 'off', GOEXPERIMENT: 'nojsonv2' } } },
  ],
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
