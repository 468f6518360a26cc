// `npm run docs`: writes docs/methods/ from the metadata of the built package.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { methods } from "../dist/index.js";
import { referencePages } from "./reference-pages.js";

const folder = new URL("../docs/methods/", import.meta.url);
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);
for (const [name, text] of Object.entries(referencePages(methods))) writeFileSync(new URL(name, folder), text);
