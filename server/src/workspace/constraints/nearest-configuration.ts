import { remember } from '../../base/collections';
import { type Configuration, canonicalTag } from './configuration';
import { type Constraint, holds, releaseOfTag, tagsIn } from './constraint';
import { ARCHITECTURES, PORTS, type Port, SYSTEMS } from './platforms';

/** Each tag doubles the search. Real files name a few; further ones keep their value. */
const MOST_FLIPPED_TAGS = 10;

function* subsets(names: readonly string[], size: number): Generator<string[]> {
  if (size === 0) yield [];
  if (size <= 0) return;
  for (const [index, name] of names.entries()) {
    for (const rest of subsets(names.slice(index + 1), size - 1)) yield [name, ...rest];
  }
}

/** The ports to try, by how far each is from the current one. Pairs that Go lacks come last. */
function portsByDistance(current: Port, mentioned: readonly string[]): Port[][] {
  const changes = (port: Port): number =>
    Number(port.goos !== current.goos) + Number(port.goarch !== current.goarch);
  const systems = [current.goos, ...mentioned.filter((name) => SYSTEMS.has(name))];
  const architectures = [current.goarch, ...mentioned.filter((name) => ARCHITECTURES.has(name))];
  return [
    [current],
    PORTS.filter((port) => changes(port) === 1),
    PORTS.filter((port) => changes(port) === 2),
    systems.flatMap((goos) => architectures.map((goarch) => ({ goos, goarch }))),
  ];
}

/** Whether the tag follows from the port or the release, and so cannot be set alone. */
function isImplied(name: string): boolean {
  return SYSTEMS.has(name) || ARCHITECTURES.has(name) || name === 'unix' || releaseOfTag(name) !== undefined;
}

/** The configuration with the fewest changes that meets the constraint. None sets `ignore`. */
export function nearestConfiguration(
  current: Configuration,
  constraint: Constraint,
): Configuration | undefined {
  if (holds(constraint, current)) return current;
  const mentioned = [...new Set(tagsIn(constraint))];
  const free = mentioned
    .filter((name) => !isImplied(name) && name !== 'ignore')
    .map(canonicalTag)
    .slice(0, MOST_FLIPPED_TAGS);
  const named = mentioned.flatMap((name) => releaseOfTag(name) ?? []);
  const releases = new Set([current.release, ...named.flatMap((release) => [release, release - 1])]);
  if (!mayHold(constraint, current)) return undefined;

  const ports = portsByDistance(current.target, mentioned);
  for (const release of releases) {
    const bases = new Map<Port, Configuration>();
    for (let distance = 0; distance < ports.length + free.length; distance++) {
      for (const [portDistance, group] of ports.entries()) {
        for (const flipped of subsets(free, distance - portDistance)) {
          for (const port of group) {
            const base = remember(bases, port, () => current.vary(port, release, []));
            const has = (name: string): boolean => base.has(name) !== flipped.includes(canonicalTag(name));
            if (holds(constraint, { has })) return current.vary(port, release, flipped);
          }
        }
      }
    }
  }
  return undefined;
}

/** Spares the search for the commonest case, a file that asks for `ignore`. */
function mayHold(constraint: Constraint, current: Configuration): boolean {
  if (constraint.kind === 'tag') return constraint.name !== 'ignore' || current.has('ignore');
  if (constraint.kind === 'not') return true;
  const operandMayHold = (operand: Constraint): boolean => mayHold(operand, current);
  return constraint.kind === 'all'
    ? constraint.operands.every(operandMayHold)
    : constraint.operands.some(operandMayHold);
}
