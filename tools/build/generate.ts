// Rewrites the files that are derived from the rules.

import { writeFileSync } from 'node:fs';
import { projectPath, runTool } from '../support/project';
import { generatedFiles } from './generated-files';

runTool(() => {
  for (const [path, text] of Object.entries(generatedFiles())) writeFileSync(projectPath(path), text);
});
