// The legend, whose boxes choose the causes, and the filters by shape and size.

const css = (colour, opacity = 1) => `rgba(${colour.join()},${opacity})`;
const countOf = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** As in "2 holes and 1 rim". */
function countsOf(holes, rims) {
  return [holes && countOf(holes, "hole"), rims && countOf(rims, "rim")].filter(Boolean).join(" and ");
}

/** A small picture of how a loop is drawn. */
function swatchOf({key, isTinted}) {
  return html("i", {className: "swatch",
                    style: `border-color: ${css(key.colour)}; background: ${css(key.colour, isTinted ? 0.4 : 0)}`});
}

class Filter {
  /** `changed` is called with the loops that pass. */
  constructor(scan, changed) {
    this.scan = scan;
    this.boxes = new Map();
    for (const key of Object.values(scan.legend)) {
      const loops = scan.loops.filter((loop) => loop.key === key);
      const box = html("input", {type: "checkbox", defaultChecked: true, value: key.name});
      box.setAttribute("form", "filters");
      this.boxes.set(key, box);
      byId("legend").append(html("label", {}, box, swatchOf(loops[0]),
                                 html("span", {}, html("b", {}, key.name), ` (${loops.length}): ${key.meaning}`)));
    }
    const mark = (name, colour, className) =>
        byId("legend").append(html("span", {}, html("i", {className, style: `background: ${css(colour)}`}), name));
    if (scan.creases.length) mark("crease: where two faces meet", scan.creaseColour, "line");
    for (const [name, colour] of Object.entries(scan.marks)) mark(name, colour, "dot");

    for (const shape of [...new Set(scan.loops.map((loop) => loop.shape))].sort()) {
      byId("shape").append(html("option", {}, shape));
    }
    byId("unit").textContent = scan.unit.length;
    byId("legend").oninput = byId("filters").oninput = byId("shape").onchange = () => changed(this.apply());
    byId("filters").onsubmit = (event) => event.preventDefault();
    byId("unfilter").onclick = () => {
      byId("filters").reset();
      changed(this.apply());
    };
  }

  /** Says what is hidden, and gives the rest. A depth step has no size, so it is within no limit. */
  apply() {
    const [shape, least, most] = ["shape", "least", "most"].map((id) => byId(id).value);
    const passes = (loop) => this.boxes.get(loop.key).checked && (!shape || loop.shape === shape) &&
        (!least || loop.extent >= Number(least)) && (!most || loop.extent <= Number(most));
    const hidden = this.scan.loops.filter((loop) => !passes(loop));
    const holes = hidden.filter((loop) => loop.isHole).length;
    const unit = this.scan.unit.length && ` ${this.scan.unit.length}`;
    const off = [...this.boxes].filter(([, box]) => !box.checked).map(([key]) => `without ${key.name}`);
    const terms = [...off, shape && `shape ${shape}`, least && `size from ${least}${unit}`, most && `size up to ${most}${unit}`];
    byId("hiding").hidden = hidden.length === 0;
    byId("hidden").textContent =
        `The filter hides ${countsOf(holes, hidden.length - holes)} (${terms.filter(Boolean).join(", ")}).`;
    return this.scan.loops.filter(passes);
  }
}
