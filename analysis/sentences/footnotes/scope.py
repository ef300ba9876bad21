"""Confines a footnote's rule to the models whose mark has its number."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from analysis.language.formulas import Atom, Constant, Formula, Implies, In, Is
from analysis.sentences.footnotes.guide import Guide
from analysis.sentences.footnotes.weakening import FALSE, TRUE, with_atoms
from analysis.vocabulary import Choice


@dataclass(frozen=True)
class Scope:
    """What a footnote is about: an option, on some models."""

    guide: Guide
    option: Choice
    models: frozenset[str]
    #: The models on which each option of the grid is available.
    available_on: Mapping[Choice, Collection[str]]

    @property
    def is_everywhere(self) -> bool:
        """Whether it has every model on which the option is available."""
        return self.models.issuperset(self.available_on[self.option])

    def confined(self, rule: Formula) -> Formula:
        """The rule on these models alone. It names them, unless it holds on the others anyway.

        That the option is missing on the others is not enough. "Included with Pack" would then forbid Pack
        there.
        """
        models = self.models
        while isinstance(rule, Implies) and (named := self._models_in(rule.left)) is not None:
            models = models.intersection(named)
            rule = rule.right
        rule = self._given_one_of(models, rule)
        if rule == TRUE or not models:
            return TRUE
        others = [model for model in self.guide.models if model not in models]
        has_all = models.issuperset(self.available_on[self.option])
        if not others or (has_all and all(self._holds_anyway(rule, model) for model in others)):
            return rule
        return Implies(self.formula_of(models), rule)

    def without_condition(self, rule: Formula) -> Formula:
        """A confined rule without the models that were put before it."""
        if isinstance(rule, Implies) and rule.left == self.formula_of(self.models):
            return rule.right
        return rule

    def formula_of(self, models: Collection[str]) -> Formula:
        in_order = tuple(model for model in self.guide.models if model in models)
        if len(in_order) == 1:
            return Is(self.guide.model_variable, in_order[0])
        return In(self.guide.model_variable, in_order)

    def _models_in(self, formula: Formula) -> tuple[str, ...] | None:
        if isinstance(formula, Is | In) and formula.variable == self.guide.model_variable:
            return formula.values if isinstance(formula, In) else (formula.value,)
        return None

    def _given_one_of(self, models: frozenset[str], rule: Formula) -> Formula:
        def settled(atom: Atom) -> Formula:
            named = self._models_in(atom)
            if named is None:
                return atom
            if models.isdisjoint(named):
                return FALSE
            return TRUE if models.issubset(named) else atom

        return with_atoms(rule, settled)

    def _holds_anyway(self, rule: Formula, model: str) -> bool:
        """Whether the rule holds on a model just because of what is not available there."""

        def on_model(atom: Atom) -> Formula:
            if (named := self._models_in(atom)) is not None:
                return Constant(model in named)
            if not isinstance(atom, Is):
                return atom
            models = self.available_on.get(Choice(atom.variable, atom.value))
            return atom if models is None or model in models else FALSE

        return with_atoms(rule, on_model) == TRUE
