// The point-and-click builder of templates/editor/builder.html. It has two sides, If and Then, each with some
// conditions. It writes its rule into the editor's textarea, and only that text is sent to the server.
import { Condition } from "./condition.js";
import { typeOver } from "./typing.js";

export function startBuilder(textarea, builder, variables) {
  const byName = new Map(variables.map((variable) => [variable.name, variable]));
  const template = builder.querySelector("#condition");
  const [ifSide, thenSide] = builder.querySelectorAll("[data-side]");
  const offer = builder.querySelector("[data-built]");
  const offeredRule = offer.firstElementChild;
  // The rule that the builder last wrote. If the textarea has any other text, the person has typed it.
  let lastWritten = "";

  const conditionAround = (node) => new Condition(node.closest(".condition"), byName);

  function addCondition(side) {
    const row = template.content.firstElementChild.cloneNode(true);
    conditionAround(row).offerVariables(variables);
    side.querySelector("[data-conditions]").append(row);
    return row;
  }

  function textOf(side) {
    const rows = [...side.querySelectorAll(".condition")];
    const texts = rows.map((row) => conditionAround(row).text());
    const joiner = side.querySelector("[data-joiner]").value;
    return texts.filter((text) => text !== "").join(` ${joiner} `);
  }

  function write(rule) {
    lastWritten = rule;
    typeOver(textarea, rule);
  }

  /** Writes the built rule into the textarea. If that would overwrite typed text, a button offers to do it. */
  function update() {
    for (const side of [ifSide, thenSide]) {
      side.querySelector("[data-joiner]").hidden = side.querySelectorAll(".condition").length < 2;
    }
    const premise = textOf(ifSide);
    const consequence = textOf(thenSide);
    const rule = premise ? `if ${premise} then ${consequence}` : consequence;
    const hasTypedText = textarea.value.trim() !== "" && textarea.value !== lastWritten;
    offeredRule.textContent = rule;
    offer.hidden = !(rule && hasTypedText);
    if (rule && !hasTypedText && rule !== lastWritten) write(rule);
  }

  function onInput({ target }) {
    if (target.matches("[data-variable], [data-search]")) conditionAround(target).showChoices();
    if (target.matches("[data-relation]")) conditionAround(target).dropExtraValues();
    update();
  }

  function onClick({ target }) {
    if (!target.matches("button")) return;
    if (target.matches("[data-use]")) {
      offer.hidden = true;
      textarea.focus();
      write(offeredRule.textContent);
      return;
    }
    const side = target.closest("[data-side]");
    if (target.matches("[data-add]")) {
      addCondition(side).firstElementChild.focus();
    } else if (target.matches("[data-remove]")) {
      target.closest(".condition").remove();
      side.querySelector("[data-add]").focus();
    } else {
      conditionAround(target).toggleValue(target);
    }
    update();
  }

  builder.addEventListener("input", onInput);
  builder.addEventListener("click", onClick);
  addCondition(ifSide);
  addCondition(thenSide);
}
