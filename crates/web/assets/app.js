// The stepper. The address holds the whole view, and all text reaches the page as text nodes.

/** @typedef {{role: string | null, text: string}} Span */
/** @typedef {{rule: number | null, label: string, arrow: string, state: Span[], term: Span[] | null}} Step */
/** @typedef {{message: string, line?: number, column?: number}} Message */
/** @typedef {{steps: Step[], outcome: string, detail: string, beta: number, warnings: Message[]}} Trace */
/** @typedef {{name: string, source: string, summary: string, rules: {name: string, text: string}[]}} Semantics */

/** @type {[title: string, term: string, first: string, second: string][]} */
const EXAMPLES = [
  ["Under a λ, by projection", "λx.(λy.y) x", "projection", "projection-step"],
  ["The Krivine machine", "(λx.x x) (λy.y)", "krivine", "krivine-env"],
  ["Two and two", "add 2 2", "normal-order", ""],
  ["By name or by value", "K I Omega", "call-by-name", "call-by-value"],
  ["Head or head spine", "λx.(λy.(λz.z) x) x", "head-step", "head-spine"],
  ["Avoiding capture", "(λa.λb.a b) b", "normal-order", ""],
  ["An early exit", "callcc = λf.μα.⟨f (λx.μβ.⟨x ‖ α⟩) ‖ α⟩\ncallcc (λk.k done never)", "control-coalesced", ""],
  ["Laziness", "(λx.x + x) ((λy.y) 1)", "lam-thunks", "lam-lazy"],
  ["Kluge's fault", "λx.x x x", "fn-semcd-printed", "fn-semcd"],
];
/** The steps that are shown before the current one. */
const HISTORY = 50;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
function find(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children
 * @returns {HTMLElement}
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

const term = find("term", HTMLTextAreaElement);
const example = find("example", HTMLSelectElement);
const choices = [find("with", HTMLSelectElement), find("and", HTMLSelectElement)];
const checks = [find("beta", HTMLInputElement), find("fold", HTMLInputElement)];
const messages = find("messages", HTMLPreElement);

/** @type {Semantics[]} */
const catalog = await (await fetch("/api/semantics")).json();
/** @type {{semantics: Semantics, trace: Trace}[]} */
let runs = [];
let position = 0;
let requests = 0;
let typing = 0;

/** @returns {number} */
function end() {
  return Math.max(0, ...runs.map(({ trace }) => trace.steps.length - 1));
}

/**
 * @param {Span[]} spans
 * @returns {(Node | string)[]}
 */
function marked(spans) {
  return spans.map(({ role, text }) => (role ? make(role === "redex" ? "mark" : "span", role, text) : text));
}

/**
 * @param {boolean} current
 * @param {string} label
 * @param {...(Node | string)} formula
 * @returns {HTMLElement}
 */
function row(current, label, ...formula) {
  return make("tr", current ? "current" : "", make("td", "label", label), make("td", "math", ...formula));
}

/**
 * @param {{semantics: Semantics, trace: Trace}} run
 * @returns {HTMLElement}
 */
function panel({ semantics, trace }) {
  const at = Math.min(position, trace.steps.length - 1);
  const [step, next] = [trace.steps[at], trace.steps[at + 1]];
  const shown = trace.steps.slice(Math.max(0, at - HISTORY), at + 1);
  const history = shown.map((each) => row(each === step, `${each.label} ${each.arrow}`, ...marked(each.state)));
  const rules = semantics.rules.map((rule, index) => row(index === next?.rule, rule.name, rule.text));
  const count = `${trace.beta} β-step${trace.beta === 1 ? "" : "s"}`;
  return make(
    "section",
    "",
    make("h2", "", semantics.name),
    make("p", "summary", `${semantics.summary} (${semantics.source})`),
    make("div", "history", make("table", "steps", ...history)),
    make("p", "outcome", next ? "" : `${trace.outcome} after ${count}${trace.detail && `: ${trace.detail}`}`),
    ...(step?.term ? [make("h3", "", "The whole term"), make("p", "math whole", ...marked(step.term))] : []),
    make("h3", "", "The rules, with the one that applies next"),
    make("table", "steps figure", ...rules),
  );
}

/** @param {number} wanted */
function show(wanted) {
  position = Math.max(0, Math.min(wanted, end()));
  find("panels", HTMLDivElement).replaceChildren(...runs.map(panel));
  for (const history of document.querySelectorAll(".history")) history.scrollTop = history.scrollHeight;
  find("position", HTMLOutputElement).value = runs.length ? `step ${position} of ${end()}` : "";
  for (const id of ["first", "back"]) find(id, HTMLButtonElement).disabled = position === 0;
  for (const id of ["next", "last"]) find(id, HTMLButtonElement).disabled = position === end();
  const view = new URLSearchParams({ term: term.value, step: String(position) });
  for (const choice of choices) if (choice.value) view.set(choice.id, choice.value);
  for (const check of checks) if (check.checked) view.set(check.id, "1");
  history.replaceState(null, "", `#${view}`);
}

/**
 * @param {string} name
 * @returns {Promise<Trace | {errors: Message[]}>}
 */
async function ask(name) {
  const body = JSON.stringify({ term: term.value, with: name, beta: checks[0].checked, fold: checks[1].checked });
  try {
    const response = await fetch("/api/trace", { method: "POST", headers: { "Content-Type": "application/json" }, body });
    if (response.ok || response.status === 422) return await response.json();
    const message = response.status === 413 ? "This text is too long for the page." : `The server answered ${response.status}.`;
    return { errors: [{ message }] };
  } catch {
    return { errors: [{ message: "The server does not answer. Is `headform serve` still running?" }] };
  }
}

/** @param {number} wanted */
async function load(wanted) {
  const request = ++requests;
  const chosen = choices.flatMap((choice) => catalog.filter(({ name }) => name === choice.value));
  const answers = await Promise.all(chosen.map(({ name }) => ask(name)));
  if (request !== requests) return;
  runs = answers.flatMap((trace, at) => ("errors" in trace ? [] : [{ semantics: chosen[at], trace }]));
  const said = answers.flatMap((answer) => ("errors" in answer ? answer.errors : answer.warnings));
  const failed = runs.length < answers.length;
  messages.textContent = [...new Set(said.map(({ message }) => message))].join("\n\n");
  messages.hidden = said.length === 0;
  messages.classList.toggle("bad", failed);
  term.setAttribute("aria-invalid", String(failed));
  show(wanted);
}

/** Sets the view up as the address describes it. */
function restore() {
  const view = new URLSearchParams(location.hash.slice(1));
  const [, text, first, second] = EXAMPLES[0];
  /** @type {(name: string | null, otherwise: string) => string} */
  const known = (name, otherwise) => catalog.find((each) => each.name === name)?.name ?? otherwise;
  term.value = view.get("term") ?? text;
  choices[0].value = known(view.get("with"), first);
  choices[1].value = known(view.get("and"), view.has("term") ? "" : second);
  for (const check of checks) check.checked = view.has(check.id);
  load(Number.parseInt(view.get("step") ?? "", 10) || 0);
}

/** @type {Record<string, [key: string, target: () => number]>} */
const MOVES = {
  first: ["Home", () => 0],
  back: ["ArrowLeft", () => position - 1],
  next: ["ArrowRight", () => position + 1],
  last: ["End", end],
};

for (const choice of choices) choice.append(...catalog.map(({ name }) => new Option(name)));
example.append(...EXAMPLES.map(([title]) => new Option(title)));
example.addEventListener("change", () => {
  const chosen = EXAMPLES[example.selectedIndex - 1];
  if (chosen) [, term.value, choices[0].value, choices[1].value] = chosen;
  load(0);
});
for (const control of [...choices, ...checks]) control.addEventListener("change", () => load(0));
term.addEventListener("input", () => {
  example.value = "";
  clearTimeout(typing);
  typing = setTimeout(() => load(0), 200);
});
for (const [id, [, target]] of Object.entries(MOVES)) find(id, HTMLButtonElement).addEventListener("click", () => show(target()));
document.addEventListener("keydown", (event) => {
  const move = Object.values(MOVES).find(([key]) => key === event.key);
  if (!move || event.target === term || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(move[1]());
});
addEventListener("hashchange", restore);
restore();
