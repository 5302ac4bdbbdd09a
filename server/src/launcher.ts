// The `embedsight` command. It is apart from the bundle, so that Node's compile cache covers that.

import module from 'node:module';
import { join } from 'node:path';

// Node 22 added it.
(module as { enableCompileCache?(): unknown }).enableCompileCache?.();
require(join(__dirname, 'server.js'));
