// The bar that steps through the moves or, if there are none, the failures that disconnect or congest.

function showSteps({ steps, moves }, state) {
  byId("steps").hidden = steps.length === 0;
  byId("when").hidden = moves.length === 0;
  if (steps.length === 0) return;
  let drawn; // a screen reader speaks each change, so the same words are not written twice
  let resumeAt = 0; // where the arrows go on from, after a failure of the reader's own
  const draw = () => {
    if (state.step) resumeAt = steps.indexOf(state.step);
    const words = html("span", {}, stepInWords(state));
    if (words.textContent !== drawn) replaceContent(byId("step"), words);
    drawn = words.textContent;
  };
  const advance = (by) => state.visit(steps.at((resumeAt + by) % steps.length));
  byId("step-back").addEventListener("click", () => advance(-1));
  byId("step-on").addEventListener("click", () => advance(1));
  byId("when").addEventListener("change", () => state.travel(byId("when").value));
  state.onChange(draw);
  draw();
}

function stepInWords({ step, failed, model: { steps } }) {
  if (step) return [html("b", {}, `${step.kind} ${steps.indexOf(step) + 1} of ${steps.length}`), " ", nameOf(step), ": ", gist(step), tagElements(lastingTagsOf(step))];
  const arrows = `The arrows step through the ${count(steps.length, "listed failure")}.`;
  return failed.size > 0 ? [html("b", {}, "not in the list"), " ", namesOf([...failed], " + ")] : [html("b", {}, "nothing has failed."), " ", arrows];
}
