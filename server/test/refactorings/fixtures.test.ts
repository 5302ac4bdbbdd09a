import { runFixtures } from '../support/fixtures';
import { VERBS } from './verbs';

runFixtures('refactorings', VERBS);
runFixtures('diagnostics/errors', VERBS);
