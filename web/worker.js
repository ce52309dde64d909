// Runs one command of the real program, on files that live in memory. Go's runtime
// for WebAssembly, which follows this script, calls them through Node's interface.

/** @typedef {{ inode: number, bytes: Uint8Array<ArrayBuffer>, size: number, folder?: boolean }} Entry */

const MOST_OUTPUT = 8 << 20;
const constants = { O_WRONLY: 1, O_RDWR: 2, O_CREAT: 64, O_EXCL: 128, O_TRUNC: 512, O_APPEND: 1024, O_DIRECTORY: 65536 };

/** @type {Map<string, Entry>} */
const entries = new Map();
/** @type {{ entry: Entry, position: number }[]} */
const descriptors = [];
let inodes = 0;
let printed = 0;

/** @param {Uint8Array<ArrayBuffer>} bytes @returns {Entry} */
const newEntry = (bytes = new Uint8Array()) => ({ inode: ++inodes, bytes, size: bytes.length });
const folder = { ...newEntry(), folder: true };

/** @param {string} code */
const fault = (code) => Object.assign(new Error(code), { code });

/** There is one folder, which also serves as /tmp. @param {string} path */
const nameOf = (path) => path.replace(/^(\/tmp|\.)?(\/|$)/, "");

/** @param {string} path */
function find(path) {
  const entry = nameOf(path) === "" ? folder : entries.get(nameOf(path));
  if (!entry) throw fault("ENOENT");
  return entry;
}

/** @param {Entry} entry */
function describe(entry) {
  const zeros = ["dev", "nlink", "uid", "gid", "rdev", "blksize", "blocks", "atimeMs", "mtimeMs", "ctimeMs"];
  return {
    ...Object.fromEntries(zeros.map((key) => [key, 0])),
    ino: entry.inode,
    size: entry.size,
    mode: entry.folder ? 0o40777 : 0o100666,
    isDirectory: () => false, // so that Go does not list it
  };
}

/** @param {number} stream @param {Uint8Array} bytes */
function writeSync(stream, bytes) {
  printed += bytes.length;
  if (stream === 1 && printed > MOST_OUTPUT) throw fault("EFBIG");
  postMessage({ stream, bytes: bytes.slice() });
  return bytes.length;
}

const calls = {
  /** @param {string} path @param {number} flags */
  open(path, flags) {
    if (flags & constants.O_CREAT && !entries.has(nameOf(path))) entries.set(nameOf(path), newEntry());
    const entry = find(path);
    if (flags & constants.O_TRUNC) entry.size = 0;
    return descriptors.push({ entry, position: flags & constants.O_APPEND ? entry.size : 0 }) - 1;
  },
  /** @param {number} fd @param {Uint8Array} buffer @param {number} _offset @param {number} length @param {?number} at */
  read(fd, buffer, _offset, length, at) {
    const open = descriptors[fd];
    const start = at ?? open.position;
    const bytes = open.entry.bytes.subarray(start, Math.min(start + length, open.entry.size));
    buffer.set(bytes);
    if (at === null) open.position += bytes.length;
    return bytes.length;
  },
  /** @param {number} fd @param {Uint8Array} buffer @param {number} _offset @param {number} length @param {?number} at */
  write(fd, buffer, _offset, length, at) {
    if (fd <= 2) return writeSync(fd, buffer);
    const open = descriptors[fd];
    const { entry } = open;
    const start = at ?? open.position;
    if (start + length > entry.bytes.length) {
      const grown = new Uint8Array(2 * (start + length));
      grown.set(entry.bytes);
      entry.bytes = grown;
    }
    entry.bytes.set(buffer, start);
    entry.size = Math.max(entry.size, start + length);
    if (at === null) open.position += length;
    return length;
  },
  /** @param {string} from @param {string} to */
  rename(from, to) {
    entries.set(nameOf(to), find(from));
    entries.delete(nameOf(from));
  },
  /** @param {string} path */
  unlink: (path) => entries.delete(nameOf(path)),
  /** @param {string} path */
  stat: (path) => describe(find(path)),
  /** @param {string} path */
  lstat: (path) => describe(find(path)),
  /** @param {number} fd */
  fstat: (fd) => describe(descriptors[fd].entry),
  close() {},
  fchmod() {},
  fsync() {},
};

/** Gives a call its result or its error through a callback. @param {string} name */
function withCallback(name) {
  return (/** @type {unknown[]} */ ...args) => {
    const callback = /** @type {(error: ?Error, result?: unknown) => void} */ (args.pop());
    let result;
    try {
      if (!(name in calls)) throw fault("ENOSYS");
      result = Reflect.get(calls, name)(...args);
    } catch (error) {
      return callback(error instanceof Error && "code" in error ? error : fault("ENOMEM"));
    }
    return callback(null, result);
  };
}

const direct = { constants, writeSync };
Reflect.set(self, "fs", new Proxy(direct, { get: (_, name) => Reflect.get(direct, name) ?? withCallback(String(name)) }));

/** @param {MessageEvent<"stop" | Job>} event */
self.onmessage = async ({ data }) => {
  if (data === "stop") return Reflect.get(self, "exactcutStop")?.();
  for (let fd = 0; fd <= 2; fd++) descriptors.push({ entry: newEntry(), position: 0 });
  for (const [name, bytes] of data.files) entries.set(name, newEntry(bytes));
  const inputs = inodes;
  const go = new Go();
  go.argv = ["exactcut", ...data.args];
  go.exit = (exit) => {
    const made = [...entries].filter(([, entry]) => entry.inode > inputs);
    postMessage({ exit, files: new Map(made.map(([name, entry]) => [name, entry.bytes.slice(0, entry.size)])) });
  };
  try {
    await go.run(await WebAssembly.instantiate(data.program, go.importObject));
  } catch (error) {
    reportError(error);
  }
};
