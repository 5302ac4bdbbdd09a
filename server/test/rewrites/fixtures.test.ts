import { runFixtures } from '../support/fixtures';
import { VERBS } from './verbs';

runFixtures('rewrites', VERBS);
runFixtures('errors', VERBS);
