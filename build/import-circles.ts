// Fails on a circle of imports among files, or among folders that lie side by side. Type imports and dynamic
// imports count too: either ties two parts together for a reader.
import { globSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';
import typescript from 'typescript';

type Graph = Map<string, Set<string>>;

function link(graph: Graph, from: string, to: string): void {
  graph.set(from, (graph.get(from) ?? new Set<string>()).add(to));
}

function importsOf(path: string): string[] {
  const { importedFiles } = typescript.preProcessFile(readFileSync(path, 'utf8'));
  const relative = importedFiles.filter(({ fileName }) => fileName.startsWith('.'));
  return relative.map(({ fileName }) => posix.join(posix.dirname(path), fileName));
}

/** The two folders, side by side, in which the paths part. `undefined` if one is a file there. */
function partingFolders(from: string, to: string): [string, string] | undefined {
  const [one, other] = [from.split('/'), to.split('/')];
  const depth = one.findIndex((name, index) => name !== other[index]) + 1;
  if (depth === 0 || depth === one.length || depth === other.length) return undefined;
  return [`${one.slice(0, depth).join('/')}/`, `${other.slice(0, depth).join('/')}/`];
}

function circlesIn(graph: Graph): string[][] {
  const circles: string[][] = [];
  const done = new Set<string>();
  function visit(node: string, trail: string[]): void {
    if (trail.includes(node)) return void circles.push([...trail.slice(trail.indexOf(node)), node]);
    if (done.has(node)) return;
    for (const next of graph.get(node) ?? []) visit(next, [...trail, node]);
    done.add(node);
  }
  for (const node of graph.keys()) visit(node, []);
  return circles;
}

const graph: Graph = new Map();
for (const path of globSync(process.argv[2] ?? 'electron/**/*.ts').map((one) => one.replaceAll(sep, '/'))) {
  for (const target of importsOf(path)) {
    link(graph, path, target);
    const folders = partingFolders(path, target);
    if (folders) link(graph, ...folders);
  }
}
for (const circle of circlesIn(graph)) {
  console.error(`Import circle: ${circle.join(' → ')}`);
  process.exitCode = 1;
}
