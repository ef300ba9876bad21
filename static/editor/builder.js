// The point-and-click builder. It writes its rule into the text, which is all that gets sent.
import { element, matching, type } from "./text.js";

const MOST_LISTED = 300;
const MOST_MATCHES = 30;
const YES_NO = { "": "is chosen", not: "is not chosen" };
const PLAIN = { "=": "is", "!=": "is not" };
const NUMERIC = { ...PLAIN, ">=": "is at least", "<=": "is at most" };
const AMOUNT = { "<=": "is at most", ">=": "is at least", "=": "is", "!=": "is not" };

export function startBuilder(text, builder, variables) {
  const byName = new Map(variables.map((variable) => [variable.name, variable]));
  const [premise, consequence] = builder.querySelectorAll("[data-side]");
  const offer = builder.querySelector("[data-built]");
  let [made, written] = [0, ""];

  function addCondition(side) {
    const row = builder.querySelector("#condition").content.firstElementChild.cloneNode(true);
    const [list, search, matches] = row.querySelectorAll("[data-variable], [data-search], datalist");
    if (variables.length <= MOST_LISTED) {
      list.append(...variables.map(({ name }) => new Option(unquoted(name), name)));
      search.remove();
    } else {
      list.remove();
      matches.id = `matches-${(made += 1)}`;
      search.setAttribute("list", matches.id);
      search.addEventListener("input", () => {
        matches.replaceChildren(...matching(variables, search.value, MOST_MATCHES).map(({ name }) => new Option(name)));
      });
    }
    side.querySelector("[data-conditions]").append(row);
    return row;
  }

  const variableIn = (row) => byName.get(row.querySelector("[data-variable], [data-search]").value);

  function textOf(side) {
    const rows = [...side.querySelectorAll(".condition")];
    const joiner = side.querySelector("[data-joiner]");
    joiner.hidden = rows.length < 2;
    return rows.map((row) => conditionText(row, variableIn(row))).filter(Boolean).join(` ${joiner.value} `);
  }

  function write() {
    const [condition, result] = [textOf(premise), textOf(consequence)];
    const rule = condition ? `if ${condition} then ${result}` : result;
    // What was typed is replaced only on request.
    const isTyped = text.value.trim() && text.value !== written;
    offer.hidden = !(rule && isTyped);
    offer.firstElementChild.textContent = rule;
    if (rule && rule !== written && !isTyped) type(text, (written = rule), 0, text.value.length);
  }

  offer.querySelector("[data-use]").addEventListener("click", (event) => {
    event.stopPropagation();
    offer.hidden = true;
    text.focus();
    type(text, (written = offer.firstElementChild.textContent), 0, text.value.length);
  });

  builder.addEventListener("input", ({ target }) => {
    const row = target.closest(".condition");
    if (target.matches("[data-variable], [data-search]")) showChoices(row, variableIn(row));
    if (target.matches("[data-relation]") && isOrder(row)) pressed(row).slice(1).forEach(toggle);
    write();
  });
  builder.addEventListener("click", ({ target }) => {
    const [row, side] = [target.closest(".condition"), target.closest("[data-side]")];
    if (!target.matches("button")) return;
    if (target.matches("[data-add]")) addCondition(side).firstElementChild.focus();
    else if (target.matches("[data-remove]")) {
      row.remove();
      side.querySelector("[data-add]").focus();
    } else [target, ...(isOrder(row) ? pressed(row).filter((other) => other !== target) : [])].forEach(toggle);
    write();
  });
  addCondition(premise);
  addCondition(consequence);
}

const unquoted = (name) => name.replace(/^"(.*)"$/, (_, inner) => inner.replace(/\\(.)/g, "$1"));
const pressed = (row) => [...row.querySelectorAll("[aria-pressed=true]")];
const toggle = (button) => (button.ariaPressed = String(button.ariaPressed !== "true"));
const takesAmount = (variable) => variable?.isTotal || (variable?.isNumeric && variable.values.length > MOST_MATCHES);
const isOrder = (row) => /[<>]/.test(row.querySelector("[data-relation]").value);

function showChoices(row, variable) {
  const [relation, values] = row.querySelectorAll("[data-relation], [data-values]");
  const isTyped = takesAmount(variable);
  const relations = isTyped ? AMOUNT : variable?.isNumeric ? NUMERIC : variable?.values ? PLAIN : YES_NO;
  relation.replaceChildren(...Object.entries(relations).map(([sign, label]) => new Option(label, sign)));
  const chip = (value) => element("button", { type: "button", value, ariaPressed: "false" }, unquoted(value));
  values.replaceChildren(...((!isTyped && variable?.values) || []).map(chip));
  relation.hidden = !variable;
  values.hidden = isTyped || !variable?.values;
  row.querySelector("[data-amount]").hidden = !isTyped && !variable?.isNumeric;
}

function conditionText(row, variable) {
  if (!variable) return "";
  const sign = row.querySelector("[data-relation]").value;
  const amount = row.querySelector("[data-amount]:not([hidden])")?.value.trim();
  if (amount || takesAmount(variable)) return amount ? `${variable.name} ${sign} ${amount}` : "";
  if (!variable.values) return `${sign} ${variable.name}`.trim();
  const values = pressed(row).map((button) => button.value);
  if (values.length < 2) return values.length ? `${variable.name} ${sign} ${values[0]}` : "";
  return `${variable.name} ${sign === "=" ? "in" : "not in"} {${values.join(", ")}}`;
}
