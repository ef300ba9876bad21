// What can come next in a rule, judged by the few words before the caret.
import { matching } from "./text.js";

const MOST = 8;
const MOST_WORDS = 6;
const TOKEN = /["“„](?:[^"”\\]|\\.)*["”]?|-?[\p{L}\p{N}\p{M}_]+(?:[-.](?!>)[\p{L}\p{N}\p{M}_]*)*|<->|<=>|->|=>|[=!<>]=|<>|\S/gu;
const UNFINISHED = /^(?:["“„](?:[^"”\\]|\\.)*|-?[\p{L}\p{N}_].*)$/u;
const RELATIONS = new Set("= == != <> ≠ is < <= > >= ≤ ≥".split(" "));
const LEADS = new Set("if then and or not ! ~ ¬ & | ∧ ∨ -> => → <-> <=> ↔ iff implies requires excludes ( ,".split(" "));

const word = (name, about = "") => ({ name, about, key: name.replace(/^"|"$/g, "").toLowerCase() });
const valuesOf = (variable) => (variable ? (variable.values ?? ["yes", "no"]) : []).map((value) => word(value));

export class Suggester {
  constructor(variables) {
    this.variables = variables;
    this.names = [...variables, ...variables.flatMap(({ name, values = [] }) => values.map((value) => word(value, name)))];
    this.byName = new Map(variables.map((variable) => [variable.key, variable]));
    for (const variable of variables) this.byName.set(variable.name, variable);
  }

  /** Gives the part of a name that is typed so far, and the items that could replace it. */
  suggest(before) {
    return this.#pastASpace(before) ?? this.#afterLastToken(before);
  }

  /** Where the last few words begin a name with spaces in it. */
  #pastASpace(before) {
    const starts = [...before.matchAll(/(?<![^\s({])[\p{L}\p{N}]/gu)].map(({ index }) => index).slice(-MOST_WORDS);
    for (const start of starts.filter((at) => before.includes(" ", at))) {
      const typed = before.slice(start);
      const begun = ({ key }) => key.startsWith(typed.toLowerCase());
      const expected = this.#candidates(before.slice(0, start).match(TOKEN) ?? [], typed).filter(begun);
      const items = (expected.length ? expected : this.names.filter(begun)).slice(0, MOST);
      if (items.length) return { typed, items };
    }
  }

  #afterLastToken(before) {
    const tokens = before.match(TOKEN) ?? [];
    const last = tokens.at(-1) ?? "";
    const typed = before.endsWith(last) && UNFINISHED.test(last) ? tokens.pop() : "";
    const items = matching(this.#candidates(tokens, typed), typed, MOST);
    // In a sentence, any name can come next.
    const begun = ({ key }) => key.startsWith(typed.toLowerCase());
    return { typed, items: items.length || typed.length < 3 ? items : this.names.filter(begun).slice(0, MOST) };
  }

  #variable(token = "") {
    return this.byName.get(token) ?? this.byName.get(word(token).key);
  }

  #candidates(tokens, typed) {
    const words = tokens.map((token) => token.toLowerCase());
    const [last, previous] = [words.at(-1), words.at(-2)];
    const brace = words.lastIndexOf("{");
    if (brace > words.lastIndexOf("}")) return "{(,".includes(last) ? this.#inSet(tokens, words, brace) : [];
    if (RELATIONS.has(last)) return valuesOf(this.#variable(tokens.at(-2)));
    if (last === "not" && previous === "is") return valuesOf(this.#variable(tokens.at(-3)));
    if (last === "in") return [word("{")];
    if (last === "not" && this.#variable(tokens.at(-2)) && !RELATIONS.has(words.at(-3))) return [word("in {")];
    if (last === undefined) return [word("if", "starts a condition"), ...this.variables];
    if (LEADS.has(last)) return typed ? [...this.variables, word("not")] : this.variables;
    const variable = !RELATIONS.has(previous) && this.#variable(tokens.at(-1));
    return variable?.values ? relationsOf(variable) : connectives(words);
  }

  /** The values of `x` in `x in {…`, or of the right column in `(x, y) in {(…`. */
  #inSet(tokens, words, brace) {
    const subject = brace - (words[brace - 2] === "not" ? 3 : 2);
    if (words[subject] !== ")") return valuesOf(this.#variable(tokens[subject]));
    const row = words.lastIndexOf("(");
    if (row < brace || row < words.lastIndexOf(")")) return [];
    const columns = tokens.slice(words.lastIndexOf("(", subject) + 1, subject).filter((token) => token !== ",");
    return valuesOf(this.#variable(columns[words.slice(row).filter((token) => token === ",").length]));
  }
}

function relationsOf(variable) {
  const orders = variable.isNumeric ? [word(">=", "is at least"), word("<=", "is at most")] : [];
  return [word("=", "is"), word("!=", "is not"), word("in {", "is one of"), word("not in {", "is none of"), ...orders];
}

function connectives(words) {
  const isOpen = words.lastIndexOf("if") > words.lastIndexOf("then");
  const hasArrow = words.some((token) => ["then", "->", "requires", "excludes", "implies"].includes(token));
  const arrows = isOpen ? [word("then")] : hasArrow ? [] : [word("requires"), word("excludes")];
  return [...arrows, word("and"), word("or")];
}
