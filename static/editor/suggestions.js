// What can come next in a rule. Nothing is parsed: the guess rests on the last few tokens before the caret.
// After `if type = ` come the values of `type`, and after `if type = limo ` come "then", "and" and "or".
// An item has the `name` to insert, a `key` to search by, and maybe a few words `about` it.
import { matching, searchKey } from "./names.js";

const MOST_ITEMS = 8;
const MOST_WORDS_IN_A_NAME = 6;
/** With fewer letters than this, only the names that the grammar expects are offered. */
const LETTERS_FOR_ANY_NAME = 3;
const LETTERS_FOR_A_CODE = 2;

const QUOTED_NAME = /["“„](?:[^"”\\]|\\.)*["”]?/u;
const PLAIN_NAME = /-?[\p{L}\p{N}\p{M}_]+(?:[-.](?!>)[\p{L}\p{N}\p{M}_]*)*/u;
const SIGN = /<->|<=>|->|=>|[=!<>]=|<>|\S/u;
const TOKEN = new RegExp(`${QUOTED_NAME.source}|${PLAIN_NAME.source}|${SIGN.source}`, "gu");
/** A token that may go on: a plain name, or a quoted one without its closing quote. */
const UNFINISHED = /^(?:["“„](?:[^"”\\]|\\.)*|-?[\p{L}\p{N}_].*)$/u;
const WORD_START = /(?<![^\s({])[\p{L}\p{N}]/gu;

const RELATIONS = new Set("= == != <> ≠ is < <= > >= ≤ ≥".split(" "));
const BEFORE_A_VARIABLE = new Set(
  "if then and or not ! ~ ¬ & | ∧ ∨ -> => → <-> <=> ↔ iff implies requires excludes ( ,".split(" "),
);
const BEFORE_A_MEMBER = new Set(["{", "(", ","]);
const ARROWS = new Set(["then", "->", "requires", "excludes", "implies"]);

export class Suggester {
  constructor(variables, sections = []) {
    this.variables = variables;
    this.sections = sections.map((name) => item(name, "the options of this section"));
    this.allNames = [...variables, ...this.sections];
    for (const { name, values = [] } of variables) {
      for (const value of values) this.allNames.push(item(value, name));
    }
    // A code is completed to the name that it stands for, which both a sentence and a strict rule can use.
    this.codes = [];
    for (const { name, codes = [] } of variables) {
      for (const [code, value] of codes) {
        const about = value ? `${code} · ${name}` : code;
        this.codes.push({ name: value ?? name, about, key: code.toLowerCase() });
      }
    }
    // An exact spelling wins over one that differs in case.
    this.byName = new Map();
    for (const variable of variables) this.byName.set(variable.key, variable);
    for (const variable of variables) this.byName.set(variable.name, variable);
  }

  /** Takes the text before the caret. Gives the unfinished name at its end as `typed`, and `items` to replace that. */
  suggest(before) {
    return this.#forNameWithSpaces(before) ?? this.#forLastToken(before);
  }

  /** The suggestions if the last few words begin a name that has spaces in it, and otherwise null. */
  #forNameWithSpaces(before) {
    const wordStarts = [...before.matchAll(WORD_START)].map((match) => match.index);
    for (const start of wordStarts.slice(-MOST_WORDS_IN_A_NAME)) {
      const typed = before.slice(start);
      if (!typed.includes(" ")) continue;
      const expected = this.#expectedAfter(tokensOf(before.slice(0, start)), typed);
      let items = beginningWith(typed, expected);
      if (!items.length) items = beginningWith(typed, this.allNames);
      if (items.length) return { typed, items };
    }
    return null;
  }

  #forLastToken(before) {
    const tokens = tokensOf(before);
    const last = tokens.at(-1) ?? "";
    const isBeingTyped = before.endsWith(last) && UNFINISHED.test(last);
    const typed = isBeingTyped ? tokens.pop() : "";
    let items = matching(this.#expectedAfter(tokens, typed), typed, MOST_ITEMS);
    // In a sentence, any name can come next.
    if (!items.length && typed.length >= LETTERS_FOR_ANY_NAME) items = beginningWith(typed, this.allNames);
    else if (typed.length >= LETTERS_FOR_ANY_NAME) items = this.#withSections(items, typed);
    if (typed.length >= LETTERS_FOR_A_CODE) items = this.#withCodes(items, typed);
    return { typed, items };
  }

  #withSections(items, typed) {
    const sections = beginningWith(typed, this.sections);
    return [...items.slice(0, MOST_ITEMS - sections.length), ...sections];
  }

  /** Adds the things whose code begins with what was typed. One whose code is typed out comes first. */
  #withCodes(items, typed) {
    const isListed = ({ name }) => items.some((listed) => listed.name === name);
    const coded = beginningWith(typed, this.codes).filter((thing) => !isListed(thing));
    const typedOut = coded.filter(({ key }) => key === typed.toLowerCase());
    const begun = coded.filter((thing) => !typedOut.includes(thing));
    return [...typedOut, ...items, ...begun].slice(0, MOST_ITEMS);
  }

  /** The items that the rule language allows after these tokens. */
  #expectedAfter(tokens, typed) {
    if (!tokens.length) return [item("if", "starts a condition"), ...this.variables];
    const words = tokens.map((token) => token.toLowerCase());
    const last = words.at(-1);
    const previous = words.at(-2);

    const isInSet = words.lastIndexOf("{") > words.lastIndexOf("}");
    if (isInSet) return BEFORE_A_MEMBER.has(last) ? this.#membersOfSet(tokens, words) : [];
    // "type =" and "type is not" go on with a value.
    if (RELATIONS.has(last)) return this.#valuesOf(tokens.at(-2));
    if (last === "not" && previous === "is") return this.#valuesOf(tokens.at(-3));
    // "type in" and "type not" go on with a set.
    if (last === "in") return [item("{")];
    if (last === "not" && this.#subjectAt(tokens, -2)) return [item("in {")];
    if (BEFORE_A_VARIABLE.has(last)) return typed ? [...this.variables, item("not")] : this.variables;
    // A variable with values needs a relation. Anything else ends a condition.
    const subject = this.#subjectAt(tokens, -1);
    return subject?.values ? relationsOf(subject) : connectivesAfter(words);
  }

  /** The values of `x` in `x in {…`, or those of the column that comes next in `(x, y) in {(…`. */
  #membersOfSet(tokens, words) {
    const positionOfIn = words.lastIndexOf("{") - 1;
    const isNegated = words[positionOfIn - 1] === "not";
    const subjectEnd = isNegated ? positionOfIn - 2 : positionOfIn - 1;
    const isTable = words[subjectEnd] === ")";
    if (!isTable) return this.#valuesOf(tokens[subjectEnd]);

    const rowStart = words.lastIndexOf("(");
    const isInRow = rowStart > positionOfIn && rowStart > words.lastIndexOf(")");
    if (!isInRow) return [];
    const subjectStart = words.lastIndexOf("(", subjectEnd);
    const columns = tokens.slice(subjectStart + 1, subjectEnd).filter((token) => token !== ",");
    const commasInRow = words.slice(rowStart).filter((word) => word === ",");
    return this.#valuesOf(columns[commasInRow.length]);
  }

  /** The variable that the token at this position names. After a relation such as "=", it names a value instead. */
  #subjectAt(tokens, position) {
    const followsRelation = RELATIONS.has(tokens.at(position - 1)?.toLowerCase());
    return followsRelation ? undefined : this.#variableNamed(tokens.at(position));
  }

  #variableNamed(token = "") {
    return this.byName.get(token) ?? this.byName.get(searchKey(token));
  }

  #valuesOf(token) {
    const variable = this.#variableNamed(token);
    if (!variable) return [];
    const values = variable.values ?? ["yes", "no"];
    return values.map((value) => item(value));
  }
}

function item(name, about = "") {
  return { name, about, key: searchKey(name) };
}

function tokensOf(text) {
  return text.match(TOKEN) ?? [];
}

function beginningWith(typed, items) {
  const beginning = typed.toLowerCase();
  return items.filter(({ key }) => key.startsWith(beginning)).slice(0, MOST_ITEMS);
}

function relationsOf(variable) {
  const relations = [item("=", "is"), item("!=", "is not"), item("in {", "is one of"), item("not in {", "is none of")];
  if (variable.isNumeric) relations.push(item(">=", "is at least"), item("<=", "is at most"));
  return relations;
}

/** The words that can follow a whole condition. */
function connectivesAfter(words) {
  const andOr = [item("and"), item("or")];
  const awaitsThen = words.lastIndexOf("if") > words.lastIndexOf("then");
  if (awaitsThen) return [item("then"), ...andOr];
  if (words.some((word) => ARROWS.has(word))) return andOr;
  return [item("requires"), item("excludes"), ...andOr];
}
