type Files = Map<string, Uint8Array<ArrayBuffer>>;

/** What the page asks of a worker. */
interface Job {
  program: WebAssembly.Module;
  args: string[];
  files: Files;
}

/** How a command ended, and the files that it wrote. */
interface Ending {
  exit: number;
  files: Files;
}

interface Sample {
  title: string;
  task: string;
  model: string;
  solution?: string;
  prove?: boolean;
}

/** From Go's wasm_exec.js. */
declare class Go {
  argv: string[];
  exit: (code: number) => void;
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}
