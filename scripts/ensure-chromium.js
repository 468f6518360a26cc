// Finds or installs the browser before any test starts, or says how to get one.
import { ensureChromium } from "./chromium.js";

try {
  ensureChromium();
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
