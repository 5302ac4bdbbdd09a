import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PROJECT_ROOT } from '../support/project';

const PACKAGE_FOLDER = /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

/** The licences of the packages that these files come from. Throws where a package has none. */
export function gatherLicences(files: readonly string[]): string {
  const folders = files.flatMap((file) => PACKAGE_FOLDER.exec(resolve(PROJECT_ROOT, file))?.[0] ?? []);
  const notices = [...new Set(folders)].map(noticeOf).sort();
  return ['Embedsight bundles these packages.\n', ...new Set(notices)].join(`\n${'-'.repeat(80)}\n\n`);
}

function noticeOf(folder: string): string {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} is bundled, but has no licence file`);
  return `${name} ${version}\n\n${readFileSync(join(folder, licence), 'utf8').trim()}\n`;
}
