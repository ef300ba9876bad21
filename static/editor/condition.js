// One row of the builder: a variable, a relation, and some values or an amount. All its state is in its elements.
import { element } from "../dom.js";
import { matching, unquoted } from "./names.js";

/** With more variables than this, a search field takes the place of the dropdown. */
const MOST_IN_DROPDOWN = 300;
const MOST_SEARCH_MATCHES = 30;
/** A numeric variable with more values than this gets no buttons. */
const MOST_VALUE_BUTTONS = 30;

// The relations of each kind of variable: the sign in the rule, and its label.
const YES_NO = { "": "is chosen", not: "is not chosen" };
const PLAIN = { "=": "is", "!=": "is not" };
const NUMERIC = { ...PLAIN, ">=": "is at least", "<=": "is at most" };
const AMOUNT = { "<=": "is at most", ">=": "is at least", ...PLAIN };

let searchFieldCount = 0;

export class Condition {
  constructor(row, variablesByName) {
    this.row = row;
    this.variablesByName = variablesByName;
    this.relation = row.querySelector("[data-relation]");
    this.amount = row.querySelector("[data-amount]");
    this.values = row.querySelector("[data-values]");
  }

  get variable() {
    const name = this.row.querySelector("[data-variable], [data-search]").value;
    return this.variablesByName.get(name);
  }

  /** Sets up a new row with either the dropdown or the search field. */
  offerVariables(variables) {
    const dropdown = this.row.querySelector("[data-variable]");
    const search = this.row.querySelector("[data-search]");
    if (variables.length <= MOST_IN_DROPDOWN) {
      search.remove();
      dropdown.append(...variables.map(({ name }) => new Option(unquoted(name), name)));
      return;
    }
    dropdown.remove();
    searchFieldCount += 1;
    const datalist = this.row.querySelector("datalist");
    datalist.id = `matches-${searchFieldCount}`;
    search.setAttribute("list", datalist.id);
    search.addEventListener("input", () => {
      const matches = matching(variables, search.value, MOST_SEARCH_MATCHES);
      datalist.replaceChildren(...matches.map(({ name }) => new Option(name)));
    });
  }

  /** Shows the relations, values and field that suit the chosen variable. */
  showChoices() {
    const { variable } = this;
    const relations = Object.entries(relationsOf(variable));
    this.relation.replaceChildren(...relations.map(([sign, label]) => new Option(label, sign)));
    this.relation.hidden = !variable;

    const hasButtons = Boolean(variable?.values) && !takesOnlyAmount(variable);
    const buttons = hasButtons ? variable.values.map(valueButton) : [];
    this.values.replaceChildren(...buttons);
    this.values.hidden = !hasButtons;
    this.amount.hidden = !(variable?.isTotal || variable?.isNumeric);
  }

  toggleValue(button) {
    const wasPressed = button.ariaPressed === "true";
    if (this.#takesOneValue()) release(this.#pressedButtons());
    button.ariaPressed = String(!wasPressed);
  }

  /** Releases all pressed values but the first, if the relation has changed to "at least" or "at most". */
  dropExtraValues() {
    if (this.#takesOneValue()) release(this.#pressedButtons().slice(1));
  }

  /** The condition in the rule language, or "" while it is unfinished. */
  text() {
    const { variable } = this;
    if (!variable) return "";
    const sign = this.relation.value;
    const amount = this.amount.hidden ? "" : this.amount.value.trim();
    if (amount) return `${variable.name} ${sign} ${amount}`;
    if (takesOnlyAmount(variable)) return "";
    if (!variable.values) return `${sign} ${variable.name}`.trim();

    const values = this.#pressedButtons().map((button) => button.value);
    if (values.length === 0) return "";
    if (values.length === 1) return `${variable.name} ${sign} ${values[0]}`;
    const membership = sign === "=" ? "in" : "not in";
    return `${variable.name} ${membership} {${values.join(", ")}}`;
  }

  #takesOneValue() {
    return /[<>]/.test(this.relation.value);
  }

  #pressedButtons() {
    return [...this.values.querySelectorAll("[aria-pressed=true]")];
  }
}

function takesOnlyAmount(variable) {
  return variable.isTotal || (variable.isNumeric && variable.values.length > MOST_VALUE_BUTTONS);
}

function relationsOf(variable) {
  if (!variable) return YES_NO;
  if (takesOnlyAmount(variable)) return AMOUNT;
  if (variable.isNumeric) return NUMERIC;
  return variable.values ? PLAIN : YES_NO;
}

function valueButton(value) {
  return element("button", { type: "button", value, ariaPressed: "false" }, unquoted(value));
}

function release(buttons) {
  for (const button of buttons) button.ariaPressed = "false";
}
