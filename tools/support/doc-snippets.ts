import { readFileSync } from 'node:fs';
import { projectPath } from './project';

/** The first code block of a page that is in `language` and holds `text`, so that a test runs what users copy. */
export function snippetOf(page: string, language: string, text: string): string {
  const blocks = readFileSync(projectPath(page), 'utf8').matchAll(/^```(\w+)\r?\n(.*?)^```/gms);
  const [, , code] = [...blocks].find((block) => block[1] === language && block[2]?.includes(text)) ?? [];
  if (code === undefined) throw new Error(`${page} has no ${language} block with ${text}`);
  return code;
}
