const LINE_WIDTH = 120;

/** Refills a paragraph, so that its source may be indented and broken anywhere. */
export function paragraph(text) {
  const lines = [];
  for (const word of text.trim().split(/\s+/)) {
    if (lines.length > 0 && lines.at(-1).length + word.length < LINE_WIDTH) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines.join("\n");
}

/** From a list of `{ heading: cell }`. A column with no cell in it is left out. */
export function table(records) {
  const all = new Set(records.flatMap(Object.keys));
  const headings = [...all].filter((heading) => records.some((record) => record[heading]));
  const body = records.map((record) => headings.map((heading) => record[heading] ?? "–"));
  return [headings, headings.map(() => "---"), ...body].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
