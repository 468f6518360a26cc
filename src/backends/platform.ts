export const isNode =
  typeof process === "object" && typeof process.versions?.node === "string" && typeof self !== "object";

/** Imports a module that only Node has. The name is a variable so that bundlers leave it alone. */
export function importInNode<Module>(name: string): Promise<Module> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ name);
}
