export { servesTests as isTestSupport } from '../overrides/test-support';
