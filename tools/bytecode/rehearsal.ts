// Runs the bundle as the launcher does, and at its end stores the bytecode of all that ran.

import { writeFileSync } from 'node:fs';
import v8 from 'node:v8';
import { BYTECODE_FILE, compileServer, runServer } from '../../server/src/base/server-script';
import { projectPath } from '../support/project';

// Bytecode is stamped with V8's flags, and will be loaded before the server has changed any.
v8.setFlagsFromString = (): void => {};

const folder: string = projectPath('dist');
const script = compileServer(folder);
process.on('exit', () => writeFileSync(projectPath('dist', BYTECODE_FILE), script.createCachedData()));
runServer(script, folder);
