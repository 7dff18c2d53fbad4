// libxml2 is an ES module that awaits at its top level, so it cannot be bundled; and the command's own bundle
// has no `import()`.
export function load(): Promise<typeof import('libxml2-wasm')> {
  return import('libxml2-wasm');
}
