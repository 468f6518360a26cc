import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { score } from "../suite/rows.js";
import { figure } from "../suite/timing.js";

const APP = `import { nmf } from "./index.js"; nmf([[1, 2], [3, 4]], { rank: 1 }).then(console.log);`;

export async function* size({ buildPackage, bundleApp }) {
  const entry = join(await buildPackage(), "app.js");
  writeFileSync(entry, APP);
  const files = await bundleApp(entry);
  const gzipped = (name, chosen) => {
    const bytes = chosen.reduce((sum, file) => sum + gzipSync(file.code ?? file.source).length, 0);
    return figure(name, [bytes / 1000], "kB");
  };
  const all = gzipped(`all ${files.length} files`, files);
  yield {
    label: "A minified Vite build, with every back end and the wasm",
    adapter: "gzip",
    figures: [
      all,
      gzipped(
        "the entry alone",
        files.filter(({ isEntry }) => isEntry),
      ),
    ],
    scores: [score(all.median, "kB", "gzipped", { atMost: 100 })],
  };
}
