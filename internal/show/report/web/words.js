// Things in words, for the lists and panels.

const MOST_MENTIONS = 12;
const MOST_IN_GIST = 3;

const nameOf = (thing) => html("bdi", {}, thing.name);

const namesOf = (things, separator = ", ") => (things.length > 0 ? things.map((thing, index) => [index > 0 && separator, nameOf(thing)]) : "none");

const titleOf = (thing) => [!isRouterSet(thing) && `${kindOf(thing)} `, nameOf(thing)];

function kindOf(thing) {
  if (thing.kind === "diverse") return thing.isPair ? "1+1 pair" : "diverse group";
  if (thing.kind === "sharing") return "links";
  if (thing.kind === "change") return thing.risks ? "failure" : "fault:";
  return thing.isRouter || thing.isOneRouter ? "router" : thing.kind === "group" ? "risk group" : thing.kind;
}

// gist says what a name stands for.
function gist(thing) {
  if (thing.ends) return namesOf(thing.ends, " – ");
  if (thing.kind === "move") return gist(thing.link);
  if (thing.kind === "diverse") return namesOf(thing.links);
  if (thing.kind === "sharing") return ["share ", namesOf(thing.risks)];
  if (thing.kind === "change") return thing.risks ? thing.harm : thing.what;
  if (thing.kind === "failure" && thing.isAccepted) return thing.risks.map((risk, index) => [index > 0 && " + ", gist(risk)]);
  if (thing.mendedBy) return [thing.relieved ? "relieved by moving " : "mended by moving ", nameOf(thing.mendedBy)];
  if (thing.kind === "failure") return [thing.cutOff.length > 0 && ["cuts off ", routersInBrief(thing.cutOff), thing.strain && "; "], thing.strain && strainInBrief(thing.strain)];
  if (thing.extent) return `${count(thing.fibers.length, "fiber")}, ${thing.extent.length}`;
  if (thing.kind === "group") return ["fiber", "node", "router", "link"].filter((noun) => thing[`${noun}s`].length > 0).map((noun) => count(thing[`${noun}s`].length, noun)).join(", ");
  if (isRouterSet(thing)) return routersInBrief(thing.routers);
  return thing.piece ? `router in ${thing.piece.kind} ${thing.piece.number}` : kindOf(thing);
}

const routersInBrief = (routers) => (routers.length > MOST_IN_GIST ? count(routers.length, "router") : namesOf(routers));

function tagsOf(thing, { failed, effects }) {
  return [
    failed.has(thing) ? "failed" : (effects.dark.has(thing) || effects.outOfService.has(thing) || effects.dead.has(thing)) && "down",
    effects.down.has(thing) && !effects.outOfService.has(thing) && "covered",
    effects.unknown.has(thing) && "fate unknown",
    effects.cutOff.has(thing) && "cut off",
    effects.ecmp?.overloads.has(thing) && "ECMP overload",
    ...lastingTagsOf(thing),
  ].filter(Boolean);
}

// lastingTagsOf gives the tags that hold whatever has failed.
function lastingTagsOf(thing) {
  return [
    thing.inConflict && "conflict",
    thing.gain ? `+${thing.kind === "link" ? `${thing.gain} Gbit/s` : count(thing.gain, "wavelength")}` : thing.isAdded && "added",
    thing.move && "moved",
    thing.status,
    thing.isAccepted && "accepted",
    thing.isStandby && "standby",
    thing.isNotDiverse && "not diverse",
    thing.unavoidable && "unavoidable",
    thing.isCongested && thing.cutOff.length === 0 && "congestion",
    thing.kind === "move" && thing.risk && "unsafe",
    thing.optional && "optional",
    isOverloaded(thing) ? "overloaded" : (isFull(thing) || thing.isScarce) && "full",
    thing.protected && "protected",
    thing.brokenRule && "breaks a rule",
  ].filter(Boolean);
}

const tagElements = (tags) => tags.map((tag) => [" ", html("span", { class: "tag", "data-tag": tag }, tag)]);

// mentions lists things as buttons that choose them. A long list unfolds on demand.
function mentions(things, state, separator = ", ") {
  const mention = (thing) => {
    const element = button("mention", nameOf(thing), () => state.visit(thing));
    if (thing.ends) element.title = html("span", {}, gist(thing)).textContent;
    return element;
  };
  const joined = (some) => some.map((thing, index) => [index > 0 && separator, mention(thing)]);
  const list = html("span", {}, things.length > 0 ? joined(things.slice(0, MOST_MENTIONS)) : "none");
  if (things.length > MOST_MENTIONS) {
    const unfold = () => {
      replaceContent(list, joined(things));
      list.children[MOST_MENTIONS].focus();
    };
    list.append(" ", button("more", `and ${things.length - MOST_MENTIONS} more`, unfold));
  }
  return list;
}

// facts makes a table of [term, description] pairs, and skips those that are false.
const facts = (...pairs) =>
  html("dl", {}, pairs.filter(Boolean).map(([term, description]) => [html("dt", {}, term), html("dd", { "data-term": term }, description)]));
