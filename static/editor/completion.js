// The list of completions under the text.
import { Suggester } from "./suggestions.js";
import { element, type } from "./text.js";

export function startCompletion(text, list, variables) {
  const suggester = new Suggester(variables);
  let [typed, items, active] = ["", [], -1];

  function show(found, at) {
    [items, active] = [found, found.length ? at : -1];
    list.replaceChildren(...items.map(option));
    list.hidden = !items.length;
    if (active < 0) text.removeAttribute("aria-activedescendant");
    else text.setAttribute("aria-activedescendant", `completion-${active}`);
  }

  function option(item, at) {
    const made = element("li", { id: `completion-${at}`, role: "option", ariaSelected: String(at === active) });
    made.append(element("code", {}, item.name), element("span", {}, item.about ?? ""));
    // Before the click would take the focus from the text.
    made.addEventListener("mousedown", (event) => {
      event.preventDefault();
      take(item);
    });
    return made;
  }

  function open({ isAsked }) {
    const found = suggester.suggest(text.value.slice(0, text.selectionStart));
    typed = found.typed;
    const isTypedOut = found.items.length === 1 && found.items[0].name === typed;
    // A rule may well end here, so the list must not cover the check with ways to go on.
    const isOptional = !typed && found.items.at(-1)?.name === "or" && found.items[0].name !== "then";
    show(!isAsked && (isTypedOut || isOptional || !text.value) ? [] : found.items, typed || isAsked ? 0 : -1);
  }

  function take({ name }) {
    const end = text.selectionStart;
    const before = text.value.slice(0, end - typed.length);
    const isInSet = before.lastIndexOf("{") > before.lastIndexOf("}") || name.endsWith("{");
    const rest = /^[\p{L}\p{N}_]*/u.exec(text.value.slice(end))[0].length * Boolean(typed);
    const lead = /[^\s({]$/.test(before) ? " " : "";
    type(text, lead + name + (isInSet ? "" : " "), end - typed.length, end + rest);
  }

  text.ariaAutoComplete = "list";
  text.setAttribute("aria-controls", list.id);
  text.addEventListener("input", () => document.activeElement === text && open({ isAsked: false }));
  for (const closing of ["blur", "click"]) text.addEventListener(closing, () => show([], -1));
  text.addEventListener("keydown", (event) => {
    const { key, ctrlKey, metaKey, shiftKey } = event;
    const isAtEnd = !text.value.slice(text.selectionStart).includes("\n");
    if (list.hidden && ((key === "ArrowDown" && isAtEnd) || (key === " " && ctrlKey))) open({ isAsked: true });
    else if (list.hidden || event.isComposing) return;
    else if (key === "ArrowDown") show(items, (active + 1) % items.length);
    else if (key === "ArrowUp") show(items, (Math.max(active, 0) + items.length - 1) % items.length);
    else if ((key === "Enter" || key === "Tab") && active >= 0 && !(ctrlKey || metaKey || shiftKey)) take(items[active]);
    else return ["Escape", "ArrowLeft", "ArrowRight", "Home", "End"].includes(key) && show([], -1);
    event.preventDefault();
  });
  text.dataset.ready = "";
}
