// Go code of any size, for the measurements that need one.

import { join } from 'node:path';
import { positionOf, uriOf } from '../support/language-client';
import type { Question } from './questions';

export const LINES_PER_UNIT = 20;

/** A type, a method and a function. The names differ from unit to unit, as they do in real code. */
function unit(n: number): string {
  return `// Job${n} is a unit of work.
type Job${n} struct {
	Base
	Tasks${n} []string
}

func (job *Job${n}) Run(limit int) (done int) {
	job.Lock()
	defer job.Unlock()
	for _, task := range job.Tasks${n} {
		if len(task) < limit+${n} {
			done += job.Weight
		}
	}
	return done
}

func NewJob${n}() *Job${n} { return &Job${n}{Base: Base{Weight: ${n}}} }

`;
}

export function generatedFile(firstUnit: number, units: number): string {
  const base = 'import "sync"\n\ntype Base struct {\n\tsync.Mutex\n\tWeight int\n}\n\n';
  const body = Array.from({ length: units }, (_, index) => unit(firstUnit + index)).join('');
  return `package jobs\n\n${firstUnit === 0 ? base : ''}${body}`;
}

export function* generatedPackages(count: number): Generator<[string, string]> {
  for (let pkg = 0; pkg < count; pkg++) {
    for (let file = 0; file < 10; file++) yield [`jobs${pkg}/file${file}.go`, generatedFile(file * 25, 25)];
  }
}

/** The first `job.Lock` of a generated file. */
export function lockQuestion(folder: string, path: string, text: string): Question {
  return {
    uri: uriOf(join(folder, path)),
    position: positionOf(text, 'job.‸Lock'),
    name: 'Lock',
    headline: 'method Lock promoted from Base.Mutex at depth 2, owner sync.Mutex',
  };
}
