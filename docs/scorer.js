// Sphinx's own scores for the search, except that a recipe whose heading matches comes first.
var Scorer = {
  score: ([page, _title, anchor, _description, score]) =>
    page === "docs/recipes" && anchor ? score + 100 : score,
  objNameMatch: 11,
  objPartialMatch: 6,
  objPrio: { 0: 15, 1: 5, 2: -5 },
  objPrioDefault: 0,
  title: 15,
  partialTitle: 7,
  term: 5,
  partialTerm: 2,
};
