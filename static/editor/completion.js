// The list of completions under the text, with its keys. suggestions.js decides what is in it.
import { element } from "../dom.js";
import { unquoted } from "./names.js";
import { offerNumberOf } from "./offers.js";
import { Suggester } from "./suggestions.js";
import { typeInto } from "./typing.js";

const NONE = -1;
const CLOSING_KEYS = ["Escape", "ArrowLeft", "ArrowRight", "Home", "End"];
const REST_OF_WORD = /^[\p{L}\p{N}_]*/u;

export function startCompletion(textarea, list, variables, sections) {
  const completion = new Completion(textarea, list, new Suggester(variables, sections));
  textarea.ariaAutoComplete = "list";
  textarea.setAttribute("aria-controls", list.id);
  textarea.addEventListener("input", () => {
    if (document.activeElement === textarea) completion.open({ isAsked: false });
  });
  textarea.addEventListener("blur", () => completion.close());
  textarea.addEventListener("click", () => completion.close());
  textarea.addEventListener("keydown", (event) => {
    const isUsed = completion.handleKey(event);
    if (isUsed) event.preventDefault();
  });
  // The browser tests wait for this.
  textarea.dataset.ready = "";
}

class Completion {
  /** The text before the caret that a completion would replace. */
  #typed = "";
  #items = [];
  /** The position of the highlighted item. */
  #active = NONE;

  constructor(textarea, list, suggester) {
    this.textarea = textarea;
    this.list = list;
    this.suggester = suggester;
  }

  /**
   * Lists what could come at the caret. `isAsked` means that the person opened the list with a key. Otherwise it stays
   * shut if the text is empty, if its only item is typed out already, or if the rule could end here.
   */
  open({ isAsked }) {
    const { value, selectionStart } = this.textarea;
    const { typed, items } = this.suggester.suggest(value.slice(0, selectionStart));
    this.#typed = typed;
    const isTypedOut = items.length === 1 && [items[0].name, unquoted(items[0].name)].includes(typed);
    // A list that ends in "or" comes after a whole condition. Unless a "then" is still due, the rule may be finished,
    // and the list would only hide the live check under the text.
    const mayEndHere = !typed && items.at(-1)?.name === "or" && items[0].name !== "then";
    if (isAsked) this.#show(items, 0);
    else if (isTypedOut || mayEndHere || !value) this.close();
    else this.#show(items, typed ? 0 : NONE);
  }

  close() {
    this.#show([], NONE);
  }

  /** Acts on a key, and gives true if the textarea should not get it. */
  handleKey(event) {
    if (offerNumberOf(event)) this.close();
    return this.list.hidden ? this.#keyWhileShut(event) : this.#keyWhileOpen(event);
  }

  #keyWhileShut({ key, ctrlKey }) {
    const { value, selectionStart } = this.textarea;
    const isOnLastLine = !value.slice(selectionStart).includes("\n");
    const isAsked = (key === "ArrowDown" && isOnLastLine) || (key === " " && ctrlKey);
    if (isAsked) this.open({ isAsked });
    return isAsked;
  }

  #keyWhileOpen({ key, ctrlKey, metaKey, shiftKey, isComposing }) {
    if (isComposing) return false;
    const last = this.#items.length - 1;
    if (key === "ArrowDown") {
      this.#show(this.#items, this.#active === last ? 0 : this.#active + 1);
      return true;
    }
    if (key === "ArrowUp") {
      this.#show(this.#items, this.#active > 0 ? this.#active - 1 : last);
      return true;
    }
    const hasModifier = ctrlKey || metaKey || shiftKey;
    if ((key === "Enter" || key === "Tab") && this.#active !== NONE && !hasModifier) {
      this.#take(this.#items[this.#active]);
      return true;
    }
    if (CLOSING_KEYS.includes(key)) this.close();
    return false;
  }

  #show(items, active) {
    this.#items = items;
    this.#active = items.length ? active : NONE;
    this.list.replaceChildren(...items.map((item, position) => this.#option(item, position)));
    this.list.hidden = !items.length;
    if (this.#active === NONE) this.textarea.removeAttribute("aria-activedescendant");
    else this.textarea.setAttribute("aria-activedescendant", `completion-${this.#active}`);
  }

  #option(item, position) {
    const ariaSelected = String(position === this.#active);
    const option = element("li", { id: `completion-${position}`, role: "option", ariaSelected });
    option.append(element("code", {}, item.name), element("span", {}, item.about ?? ""));
    // A click would come only after the text has lost the focus, which shuts the list.
    option.addEventListener("mousedown", (event) => {
      event.preventDefault();
      this.#take(item);
    });
    return option;
  }

  /** Puts an item in the place of the word at the caret, with the spaces that it needs. */
  #take({ name }) {
    const { value, selectionStart: caret } = this.textarea;
    const start = caret - this.#typed.length;
    const [restOfWord] = this.#typed ? REST_OF_WORD.exec(value.slice(caret)) : [""];

    const before = value.slice(0, start);
    const isInSet = before.lastIndexOf("{") > before.lastIndexOf("}") || name.endsWith("{");
    const spaceBefore = /[^\s({/]$/.test(before) ? " " : "";
    const spaceAfter = isInSet ? "" : " ";
    typeInto(this.textarea, spaceBefore + name + spaceAfter, start, caret + restOfWord.length);
  }
}
