import { runFixtures } from '../support/fixtures';
import { VERBS } from './verbs';

runFixtures('refactorings/unembed', VERBS);
