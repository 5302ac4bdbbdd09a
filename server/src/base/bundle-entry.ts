import { join } from 'node:path';

/** The script that loads the other parts of the bundle. It names them by the hashes of their contents. */
export function bundleEntry(): string {
  return join(__dirname, 'server.js');
}
