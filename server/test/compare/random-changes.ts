// Random embedding graphs with one random change each, as a program that prints how its types behave.
// Every member has a number that it keeps when it moves, so that the output shows which one was reached.

import fc from 'fast-check';

interface Member {
  name: string;
  id: number;
  tag?: string;
  isPointer?: boolean;
}

interface Struct {
  name: string;
  isUsers: boolean;
  members: Member[];
  embeds: { index: number; isPointer: boolean }[];
}

type Graph = Struct[];
type Choose = <Item>(items: readonly Item[]) => Item;

const FIELDS = ['A', 'B', 'C'];
const SELECTED_METHODS = ['M', 'N'];
const METHODS = [...SELECTED_METHODS, 'String', 'MarshalJSON'];
const TAGS = [undefined, undefined, 'A', 'k'];
const RARELY = [false, false, false, true];
const LIBRARY_TYPES = 5;
const USER_TYPES = 3;

function* reachable(graph: Graph, index: number, depth = 0): Generator<[number, number]> {
  yield [index, depth];
  for (const embed of graph[index].embeds) yield* reachable(graph, embed.index, depth + 1);
}

/** A member has one number, so no type may be reached twice. */
function isTree(graph: Graph): boolean {
  return graph.every((_, root) => {
    const reached = [...reachable(graph, root)].map(([index]) => index);
    return new Set(reached).size === reached.length;
  });
}

function depthsOf(graph: Graph, root: number, name: string): number[] {
  return [...reachable(graph, root)]
    .filter(([index]) => graph[index].members.some((member) => member.name === name))
    .map(([, depth]) => depth)
    .sort();
}

function isSelectable(graph: Graph, root: number, name: string): boolean {
  const [first, second] = depthsOf(graph, root, name);
  return first !== undefined && first !== second;
}

function addEmbed(graph: Graph, index: number, pick: Choose): void {
  const target = pick([...graph.keys()].slice(0, Math.max(index, 1)));
  if (target === index) return;
  graph[index].embeds.push({ index: target, isPointer: !graph[target].isUsers && pick(RARELY) });
  if (!isTree(graph)) graph[index].embeds.pop();
}

function addMember(graph: Graph, index: number, names: string[], pick: Choose): void {
  const name = pick(names);
  const id = Math.max(0, ...graph.flatMap(({ members }) => members.map((member) => member.id))) + 1;
  const { members } = graph[index];
  if (members.every((member) => member.name !== name))
    members.push({ name, id, tag: pick(TAGS), isPointer: pick(RARELY) });
}

function randomGraph(prefix: number, pick: Choose): Graph {
  const graph: Graph = [];
  for (let index = 0; index < LIBRARY_TYPES + USER_TYPES; index++) {
    const isUsers = index >= LIBRARY_TYPES;
    graph.push({ name: `${isUsers ? 'u' : 'L'}${prefix}_${index}`, isUsers, members: [], embeds: [] });
    for (let count = pick(isUsers ? [2, 3] : [0, 1, 2]); count > 0; count--) addEmbed(graph, index, pick);
    const names = isUsers ? SELECTED_METHODS : [...FIELDS, ...FIELDS, ...SELECTED_METHODS, ...METHODS];
    for (let count = pick(isUsers ? [0, 0, 1] : [1, 2, 3]); count > 0; count--)
      addMember(graph, index, names, pick);
  }
  return graph;
}

function change(graph: Graph, pick: Choose): void {
  const indices = [...graph.keys()];
  const [any, library, user] = [indices, indices.slice(0, LIBRARY_TYPES), indices.slice(LIBRARY_TYPES)].map(
    pick,
  );
  const { members } = graph[library];
  const member = pick(members);
  const remove = (list: unknown[], item: unknown) => list.splice(list.indexOf(item), 1);
  const add = () => addMember(graph, library, [...FIELDS, ...METHODS], pick);
  pick([
    add,
    add,
    add,
    () => remove(members, member),
    () => Object.assign(member, { tag: pick(TAGS), isPointer: !member.isPointer }),
    () => addEmbed(graph, any, pick),
    () => remove(graph[any].embeds, pick(graph[any].embeds)),
    () => Object.assign(graph[library], { name: `${graph[library].name}Renamed` }),
    () => {
      const { members: others } = graph[pick(indices.slice(0, LIBRARY_TYPES))];
      if (others.every(({ name }) => name !== member.name))
        others.push(...(remove(members, member) as Member[]));
    },
    () => {
      // The user adds or deletes an override.
      const name = pick(SELECTED_METHODS);
      const own = graph[user].members.find((each) => each.name === name);
      if (!depthsOf(graph, user, name).some((depth) => depth > 0)) return;
      if (own) remove(graph[user].members, own);
      else addMember(graph, user, [name], pick);
    },
  ])();
}

function declaration(graph: Graph, { name, isUsers, members, embeds }: Struct): string {
  const embedded = embeds.map(
    ({ index, isPointer }) =>
      `${isPointer ? '*' : ''}${isUsers && !graph[index].isUsers ? 'lib.' : ''}${graph[index].name}`,
  );
  const fields = members
    .filter((member) => FIELDS.includes(member.name))
    .map((field) => `${field.name} int \`id:"${field.id}"${field.tag ? ` json:"${field.tag}"` : ''}\``);
  const methods = members
    .filter((member) => METHODS.includes(member.name))
    .map(({ name: method, id, isPointer }) => {
      const rest =
        method === 'MarshalJSON'
          ? `([]byte, error) { return []byte("${id}"), nil }`
          : `string { return "#${id}" }`;
      return `func (${isPointer ? '*' : ''}${name}) ${method}() ${rest}\n`;
    });
  return `type ${name} struct {\n${[...embedded, ...fields].map((line) => `\t${line}\n`).join('')}}\n${methods.join('')}`;
}

/** It selects only what compiles on both sides. */
function probe(before: Graph, after: Graph, index: number): string {
  const { name } = before[index];
  const selectors = [...FIELDS, ...SELECTED_METHODS]
    .filter((member) => isSelectable(before, index, member) && isSelectable(after, index, member))
    .map((member) => `v.${member}${FIELDS.includes(member) ? '' : '()'}`);
  return `func init() {\n\tvar v ${name}\n\tfill(reflect.ValueOf(&v).Elem())\n\tshow("${name}", v, []any{${selectors.join(', ')}})\n}\n`;
}

const MAIN = `package main

import (
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"strconv"
	"strings"
)

func fill(v reflect.Value) {
	for i := range v.NumField() {
		switch field := v.Field(i); field.Kind() {
		case reflect.Int:
			id, _ := strconv.Atoi(v.Type().Field(i).Tag.Get("id"))
			field.SetInt(int64(id))
		case reflect.Pointer:
			field.Set(reflect.New(field.Type().Elem()))
			fill(field.Elem())
		default:
			fill(field)
		}
	}
}

func show(name string, value any, selected []any) {
	_, hasM := value.(interface{ M() string })
	_, hasN := value.(interface{ N() string })
	printed := fmt.Sprint(value)
	if !strings.HasPrefix(printed, "#") {
		printed = "fields"
	}
	encoded, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	fmt.Fprintf(os.Stdout, "[%q, %q, \\"%v %v %s\\", %s]\\n", name, fmt.Sprint(selected), hasM, hasN, printed, encoded)
}

func main() {}
`;

/** The files of both sides, as «before¦after». Each line of the output is `[type, selectors, methods, encoding]`. */
export function randomChanges(count: number, seed: number): Record<string, string> {
  const [numbers] = fc.sample(fc.noBias(fc.infiniteStream(fc.nat())), { numRuns: 1, seed });
  const pick: Choose = (items) => items[numbers.next().value % items.length];
  const pairs = Array.from({ length: count }, (_, prefix) => {
    const before = randomGraph(prefix, pick);
    const after = structuredClone(before);
    while (JSON.stringify(after) === JSON.stringify(before)) change(after, pick);
    return [before, after];
  });
  const declarations = (isUsers: boolean) => {
    const side = (which: number) =>
      pairs
        .flatMap((pair) =>
          pair[which]
            .filter((each) => each.isUsers === isUsers)
            .map((each) => declaration(pair[which], each)),
        )
        .join('');
    return `«${side(0)}¦${side(1)}»`;
  };
  const probes = pairs.flatMap(([before, after]) =>
    [...before.keys()].slice(LIBRARY_TYPES).map((index) => probe(before, after, index)),
  );
  return {
    'lib/lib.go': `package lib\n\n${declarations(false)}`,
    'types.go': `package main\n\nimport "example.com/m/lib"\n\n${declarations(true)}`,
    'probes.go': `package main\n\nimport "reflect"\n\n${probes.join('')}`,
    'main.go': MAIN,
  };
}
