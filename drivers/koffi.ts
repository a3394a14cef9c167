import { moduleMissing } from "./advice.js";

/** A C function. Its declaration is all that checks its arguments. */
export type Native = (...values: unknown[]) => number;

/** As much of the koffi package, which calls the system's libraries with no compiler, as the drivers use. */
export interface Koffi {
  load(library: string): {
    func(declaration: string): Native;
    func(convention: string, name: string, result: string, parameters: unknown[]): Native;
  };
  pointer(type: unknown): unknown;
  out(pointer: unknown): unknown;
  struct(members: Record<string, string>): unknown;
  decode<Struct>(bytes: Buffer, type: unknown, count: number): Struct[];
  errno(): number;
}

/** Loads a package that may not be installed. A bundler leaves it alone, since its name is not spelt out here. */
export async function optionalPackage<Exports>(name: string): Promise<Exports> {
  const loaded = await import(name);
  return loaded.default ?? loaded;
}

/** `instead` is a sentence that names a way to print without it. */
export function loadKoffi(instead: string): Promise<Koffi> {
  return optionalPackage<Koffi>("koffi").catch((error: unknown) => {
    throw moduleMissing("koffi", instead, error);
  });
}
