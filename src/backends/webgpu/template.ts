export type ShaderConstants = Readonly<Record<string, number>>;

/** What the build makes of a `.wgsl` file: its text, and the layout that `wgsl_reflect` read from it. */
export interface Shader {
  readonly name: string;
  readonly template: string;
  /** The storage buffers, in the order of their bindings from 1 on. Binding 0 is `params`. */
  readonly storage: readonly { readonly name: string; readonly writable: boolean }[];
  readonly paramBytes: number;
  readonly params: Readonly<Record<string, { readonly offset: number; readonly isFloat: boolean }>>;
}

/** The index of the `#end` that closes the directive at `start`, and of its `#else` if it has one. */
function findEnd(lines: readonly string[], start: number): { end: number; otherwise: number } {
  let otherwise = -1;
  for (let at = start + 1, depth = 0; at < lines.length; at++) {
    const word = lines[at].trim().split(" ")[0];
    if (word === "#each" || word === "#if") depth++;
    if (word === "#else" && depth === 0) otherwise = at;
    if (word === "#end" && depth-- === 0) return { end: at, otherwise: otherwise < 0 ? at : otherwise };
  }
  throw new SyntaxError(`No #end closes "${lines[start].trim()}".`);
}

function repeat(lines: readonly string[], ranges: readonly string[], lookUp: (name: string) => number): string[] {
  if (ranges.length === 0) return expandLines(lines, lookUp);
  const [variable, bound] = ranges[0].split("<").map((part) => part.trim());
  return Array.from({ length: Number(bound) || lookUp(bound) }, (_, index) =>
    repeat(
      lines.map((line) => line.replaceAll(`$${variable}`, String(index))),
      ranges.slice(1),
      lookUp,
    ),
  ).flat();
}

function expandLines(lines: readonly string[], lookUp: (name: string) => number): string[] {
  const expanded: string[][] = [];
  for (let at = 0; at < lines.length; at++) {
    const [, directive, argument] = /^\s*#(each|if) (.*)$/.exec(lines[at]) ?? [];
    if (!directive) {
      expanded.push([lines[at]]);
      continue;
    }
    const { end, otherwise } = findEnd(lines, at);
    const body = lines.slice(at + 1, otherwise);
    if (directive === "each") expanded.push(repeat(body, argument.split(","), lookUp));
    else expanded.push(expandLines(lookUp(argument.trim()) ? body : lines.slice(otherwise + 1, end), lookUp));
    at = end;
  }
  return expanded.flat();
}

/** Carries out the directives that shaders/common.wgsl describes. */
export function expandTemplate(template: string, lookUp: (name: string) => number): string {
  return expandLines(template.split(/\r?\n/), lookUp).join("\n");
}
