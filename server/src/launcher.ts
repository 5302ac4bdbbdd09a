// The `embedsight` command. Compiling the bundle takes longer than a first hover, so it is loaded as bytecode.

import { compileServer, runServer } from './base/server-script';

runServer(compileServer(__dirname), __dirname);
