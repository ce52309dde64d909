// The page: it turns the form into a command line, has a worker run it, and shows what came out.

/** How long the program gets to stop in good order, with the best that it knows. */
const GRACE_MS = 3000;
/** A longer file is used as it is, and not shown for editing. */
const MOST_SHOWN = 1 << 20;
const ENDINGS = ["Done", "The claim is false", "Failed", "Stopped before the end"];

/**
 * @template {HTMLElement} T
 * @param {string} selector
 * @param {new () => T} type
 */
function element(selector, type) {
  const found = document.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`the page lacks ${selector}`);
  return found;
}

/** @param {string} id */
const part = (id) => element(`#${id}`, HTMLElement);
const form = element("#form", HTMLFormElement);
const runButton = element("#run", HTMLButtonElement);
const stopButton = element("#stop", HTMLButtonElement);
const prove = element("#prove", HTMLInputElement);
const slider = element("#step", HTMLInputElement);
const report = element("#report", HTMLIFrameElement);
const tasks = /** @type {RadioNodeList} */ (form.elements.namedItem("task"));

/** A file that is typed, pasted, opened or dropped. */
class Input {
  /** @param {string} id */
  constructor(id) {
    this.text = element(`#${id} textarea`, HTMLTextAreaElement);
    this.hint = this.text.placeholder;
    /** @type {?Uint8Array<ArrayBuffer>} */
    this.loaded = null;
    const picker = element(`#${id} input`, HTMLInputElement);
    part(id).querySelector("button")?.addEventListener("click", () => picker.click());
    picker.onchange = async () => {
      await this.open(picker.files?.[0]);
      picker.value = "";
    };
    this.text.oninput = () => this.forget();
  }

  forget() {
    this.loaded = null;
    this.text.placeholder = this.hint;
  }

  /** @param {string} text */
  type(text) {
    this.forget();
    this.text.value = text;
  }

  /** @param {File} [file] */
  async open(file) {
    if (file) this.load(file.name, new Uint8Array(await file.arrayBuffer()));
  }

  /** @param {string} name @param {Uint8Array<ArrayBuffer>} bytes */
  load(name, bytes) {
    const shown = bytes.length <= MOST_SHOWN && !bytes.includes(0);
    this.type(shown ? new TextDecoder().decode(bytes) : "");
    this.loaded = bytes;
    if (!shown) this.text.placeholder = `${name} is loaded (${bytes.length.toLocaleString("en")} bytes). Typing here replaces it.`;
  }

  bytes() {
    return this.loaded ?? new TextEncoder().encode(this.text.value);
  }
}

const inputs = { model: new Input("model"), solution: new Input("solution"), proof: new Input("proof") };

/** @returns {string[]} */
function commandLine() {
  const hasModel = inputs.model.bytes().length > 0;
  const words = {
    solve: ["solve", "model", "--log=-", "--report=report.html", "--solution=exact.sol", ...(prove.checked ? ["--certificate=proof.vipr"] : [])],
    steps: ["solve", "model", "--trace"],
    map: ["sweep", "model", "--report=report.html", "--csv=runs.csv"],
    audit: ["audit", "model", "solution", "--report=report.html"],
    check: ["check", "proof", ...(hasModel ? ["--model=model"] : [])],
  }[tasks.value] ?? [];
  for (const setting of form.querySelectorAll(".settings label:not([hidden]) [name]")) {
    const { name, value } = /** @type {HTMLInputElement} */ (setting);
    if (value) words.push(`--${name}=${value}`);
  }
  return [...words, ...(element("#flags", HTMLInputElement).value.match(/\S+/g) ?? [])];
}

async function compile() {
  const packed = atob(part("program").textContent);
  const bytes = new Uint8Array(packed.length);
  for (let k = 0; k < bytes.length; k++) bytes[k] = packed.charCodeAt(k);
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}

const program = compile();
const workerScript = URL.createObjectURL(new Blob([part("worker").textContent], { type: "text/javascript" }));

/**
 * @param {Job} job
 * @param {(stream: number, text: string) => void} print
 * @returns {Promise<Ending>}
 */
function execute(job, print) {
  const worker = new Worker(workerScript);
  const decoders = [0, 1, 2].map(() => new TextDecoder());
  /** @type {Promise<Ending>} */
  const ended = new Promise((resolve) => {
    worker.onmessage = ({ data }) => {
      if ("exit" in data) resolve(data);
      else print(data.stream, decoders[data.stream].decode(data.bytes, { stream: true }));
    };
    worker.onerror = (event) => {
      print(2, `The solver failed: ${event.message}. A browser gives it 4 GB at most.\n`);
      resolve({ exit: 2, files: new Map() });
    };
    stopButton.onclick = () => {
      stopButton.disabled = true;
      worker.postMessage("stop");
      setTimeout(() => resolve({ exit: 3, files: new Map() }), GRACE_MS);
    };
  });
  worker.postMessage(job);
  return ended.finally(() => worker.terminate());
}

/** Lets sentences wrap, while tableaux keep their columns and scroll. @param {string} text */
function showOutput(text) {
  const blocks = text.split(/\n{2,}/).filter((block) => block.trim());
  part("output").replaceChildren(
    ...blocks.map((block) => {
      const className = !part("stepper").hidden && /^ +\S+ {2,}\S/m.test(block) ? "" : "prose";
      return Object.assign(document.createElement("pre"), { textContent: block, className });
    }),
  );
}

/** @type {string[]} */
let steps = [];

/** @param {number} k */
function showStep(k) {
  slider.max = String(steps.length - 1);
  slider.valueAsNumber = k;
  element("#previous", HTMLButtonElement).disabled = k === 0;
  element("#next", HTMLButtonElement).disabled = k === steps.length - 1;
  part("step-number").textContent = `Step ${k + 1} of ${steps.length}`;
  showOutput(steps[k]);
}

function fitReport() {
  report.style.height = `${(report.contentDocument?.documentElement.offsetHeight ?? 0) + 2}px`;
}

/** @param {Files} files */
function showFiles(files) {
  for (const link of part("downloads").querySelectorAll("a")) URL.revokeObjectURL(link.href);
  part("downloads").replaceChildren(
    ...[...files].map(([name, bytes]) => {
      const href = URL.createObjectURL(new Blob([bytes]));
      return Object.assign(document.createElement("a"), { href, download: name, textContent: `Save ${name}` });
    }),
  );
  const page = files.get("report.html");
  report.hidden = !page;
  // Without the base, a link within the report would load this page into the frame.
  if (page) report.srcdoc = `${new TextDecoder().decode(page)}<base href="about:srcdoc">`;
  const proof = files.get("proof.vipr");
  if (proof) inputs.proof.load("proof.vipr", proof);
}

async function run() {
  const [args, stepping, messages] = [commandLine(), tasks.value === "steps", part("messages")];
  const files = new Map(Object.entries(inputs).map(([name, input]) => [name, input.bytes()]));
  runButton.disabled = true;
  stopButton.disabled = false;
  part("status").textContent = "Running…";
  part("welcome").hidden = part("stepper").hidden = true;
  Object.assign(part("command"), { hidden: false, textContent: `$ exactcut ${args.join(" ")}` });
  Object.assign(messages, { hidden: true, textContent: "", className: "" });
  showOutput("");
  showFiles(new Map());

  let output = "";
  const started = performance.now();
  const ending = await execute({ program: await program, args, files }, (stream, text) => {
    if (stream === 1) {
      output += text;
    } else {
      messages.hidden = false;
      messages.append(text);
      messages.scrollTop = messages.scrollHeight;
    }
  });

  // The log has served once the answer is there; warnings and errors stay.
  const said = messages.textContent;
  if (ending.exit !== 2 && output) messages.textContent = said.match(/^exactcut: .*$/gm)?.join("\n") ?? "";
  Object.assign(messages, { hidden: !messages.textContent, className: ending.exit === 2 ? "failed" : "" });
  if (stepping && output) {
    steps = output.split(/^(?=Pivot \d|The relaxation is solved|Status {2})/m);
    part("stepper").hidden = false;
    showStep(0);
  } else {
    showOutput(output);
  }
  showFiles(ending.files);
  part("status").textContent = `${ENDINGS[ending.exit] ?? ENDINGS[2]} (${((performance.now() - started) / 1000).toFixed(1)} s)`;
  runButton.disabled = false;
  stopButton.disabled = true;
  if (part("result").offsetTop > form.offsetTop) part("result").scrollIntoView({ behavior: "smooth" });
}

function showTask() {
  for (const node of form.querySelectorAll("[data-tasks]")) {
    node.toggleAttribute("hidden", !node.getAttribute("data-tasks")?.split(" ").includes(tasks.value));
  }
}

/** @type {Sample[]} */
const samples = JSON.parse(part("samples").textContent);
const examples = element("#examples", HTMLSelectElement);

function showSample() {
  const sample = samples[examples.selectedIndex - 1];
  if (!sample) return;
  inputs.model.type(sample.model);
  inputs.solution.type(sample.solution ?? "");
  prove.checked = sample.prove ?? false;
  tasks.value = sample.task;
  showTask();
}

/** A file that is dropped beside every input is the model. @param {DragEvent} event */
function dropTarget(event) {
  const id = (event.target instanceof Element && event.target.closest(".input")?.id) || "model";
  return /** @type {keyof inputs} */ (id);
}

/** @param {?string} id */
function markDropping(id) {
  for (const name of Object.keys(inputs)) part(name).classList.toggle("dropping", name === id);
}

document.ondragover = (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  markDropping(dropTarget(event));
};
document.ondragleave = () => markDropping(null);
document.ondrop = (event) => {
  markDropping(null);
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  void inputs[dropTarget(event)].open(event.dataTransfer.files[0]);
};
document.onkeydown = (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) runButton.click();
};
form.addEventListener("submit", (event) => {
  event.preventDefault();
  void run();
});
report.onload = () => {
  if (report.contentDocument) new ResizeObserver(fitReport).observe(report.contentDocument.documentElement);
};
part("tasks").onchange = showTask;
slider.oninput = () => showStep(slider.valueAsNumber);
part("previous").onclick = () => showStep(slider.valueAsNumber - 1);
part("next").onclick = () => showStep(slider.valueAsNumber + 1);
examples.append(...samples.map((sample) => new Option(sample.title)));
examples.onchange = showSample;
examples.selectedIndex = 1;
showSample();

try {
  await program;
  runButton.disabled = false;
  part("status").textContent = "Ready";
} catch (error) {
  part("status").textContent = `This browser cannot run the solver: ${error}`;
}

export {};
