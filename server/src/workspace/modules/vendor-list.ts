export interface VendoredModule {
  readonly path: string;
  go: string | undefined;
}

export interface VendorList {
  /** Whether `go work vendor` wrote it. */
  readonly isForWorkspace: boolean;
  /** By import path. */
  readonly packages: ReadonlyMap<string, VendoredModule>;
}

/** Reads vendor/modules.txt. */
export function parseVendorList(text: string): VendorList {
  const packages = new Map<string, VendoredModule>();
  let module: VendoredModule | undefined;
  for (const line of text.split('\n')) {
    const [first, second] = line.trim().split(/\s+/);
    if (first === '#' && second) module = { path: second, go: undefined };
    else if (first === '##' && module) module.go = /\bgo (1[^\s;]*)/.exec(line)?.[1] ?? module.go;
    else if (first && !second && module) packages.set(first, module);
  }
  return { isForWorkspace: /^## .*\bworkspace\b/.test(text), packages };
}
