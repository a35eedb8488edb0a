// The sortable table of holes and rims.

// A browser lays out this many rows at once. The others come on request.
const FIRST_ROWS = 500;

const figure = (text) => text && String(Number(Number(text).toPrecision(3)));

/** Each has a title, a loop's text, and for a number the value to sort by, which is NaN where it has none. */
function columnsOf(scan) {
  // A thousandth of the unit, or in a small scan a ten-thousandth of its radius.
  const decimals = THREE.Math.clamp(Math.ceil(4 - Math.log10(scan.scale)), 3, 12);
  const number = (title, text) => ({title, text, value: (loop) => parseFloat(text(loop))});
  const axis = (name, extra) => number(name, (loop) => Number(loop[name]).toFixed(decimals + extra));
  const inUnit = (title, unit) => unit ? `${title} (${unit})` : title;
  const {length, area, volume} = scan.unit;
  const causeOf = (loop) => loop.isHole ? loop.cause.replace("_", " ") : "";
  return [
    number("Id", (loop) => loop.id),
    {title: "Kind", text: (loop) => loop.key.name, hasSwatch: true},
    {title: "Shape", text: (loop) => loop.shape},
    {title: inUnit("Size", length), text: (loop) => loop.size, value: (loop) => loop.extent},
    number(inUnit("Area", area), (loop) => loop.shownArea),
    // The kind of a clear hole is its cause.
    ...(scan.loops.some((loop) => ![loop.key.name, "unknown", ""].includes(causeOf(loop))) ? [{title: "Cause", text: causeOf}] : []),
    ...(scan.loops[0]?.face === undefined ? [] : [
      number("Face", (loop) => loop.face),
      {title: "Relief", text: (loop) => loop.relief},
      number(inUnit("Depth", length), (loop) => figure(loop.depth)),
      number(inUnit("Volume", volume), (loop) => figure(loop.volume)),
    ]),
    number("Missing", (loop) => loop.isHole && loop.size ? loop.missing : ""),
    axis("x", scan.extraDecimals), axis("y", scan.extraDecimals), axis("z", 0),
  ].map((column) => ({...column, className: column.value ? "" : "text"}));
}

class Table {
  /** `choose` is called with the loop whose row is clicked. */
  constructor(scan, choose) {
    this.columns = columnsOf(scan);
    this.choose = choose;
    this.shown = FIRST_ROWS;
    for (const column of this.columns) {
      // A browser repeats no button on later sheets, so print has the title as plain text.
      column.header = html("th", {scope: "col", className: column.className, onclick: () => this.sortBy(column)},
                           html("button", {}, column.title), html("span", {}, column.title));
      document.querySelector("thead tr").append(column.header);
    }
    byId("more").onclick = () => this.showRows(Infinity);
  }

  /** Numbers start with the largest, and words with A. The third click restores the first order. */
  sortBy(column) {
    const orders = column.value ? ["descending", "ascending"] : ["ascending", "descending"];
    const order = orders[orders.indexOf(column.header.ariaSort) + 1];
    for (const {header} of this.columns) header.removeAttribute("aria-sort");
    if (order) column.header.ariaSort = order;
    this.setLoops(this.given);
  }

  setLoops(loops) {
    this.given = loops;
    this.loops = [...loops];
    const column = this.columns.find(({header}) => header.ariaSort);
    if (column) {
      const {text, value, header} = column;
      const compare = value ? (a, b) => value(a) - value(b) : (a, b) => text(a).localeCompare(text(b));
      const sign = header.ariaSort === "ascending" ? 1 : -1;
      // Empty cells come last in either order.
      this.loops.sort((a, b) => !text(a) - !text(b) || sign * compare(a, b));
    }
    this.showRows(this.shown);
    byId("rows").scrollTop = 0;
  }

  rowOf(loop) {
    const cell = ({text, className, hasSwatch}) => html("td", {className}, hasSwatch ? swatchOf(loop) : "", text(loop));
    const onkeydown = (event) => {
      const step = {ArrowDown: 1, ArrowUp: -1, Enter: 0, " ": 0}[event.key];
      if (step === undefined) return;
      event.preventDefault();
      this.choose(this.loops[this.loops.indexOf(loop) + step] || loop);
      this.focus();
    };
    return loop.row ||= html("tr", {tabIndex: 0, onclick: () => this.choose(loop), onkeydown}, ...this.columns.map(cell));
  }

  showRows(count) {
    this.shown = count;
    const rows = document.createDocumentFragment();
    for (const loop of this.loops.slice(0, count)) rows.append(this.rowOf(loop));
    document.querySelector("tbody").replaceChildren(rows);
    byId("more").hidden = count >= this.loops.length;
    byId("more").textContent = `Show all ${this.loops.length} rows`;
    document.querySelector("table").createCaption().textContent =
        count < this.loops.length ? `The first ${count} rows of ${this.loops.length}` : "";
  }

  /** The next hole or rim below a loop's row, or with a `step` of -1 above it. It goes round at the end. */
  after(loop, step, isHole) {
    const loops = step > 0 ? this.loops : [...this.loops].reverse();
    return [...loops.slice(loops.indexOf(loop) + 1), ...loops].find((other) => other.isHole === isHole);
  }

  select(loop) {
    this.current?.removeAttribute("aria-current");
    this.current = null;
    if (!loop) return;
    const index = this.loops.indexOf(loop);
    if (index >= this.shown) this.showRows(index + FIRST_ROWS);
    this.current = loop.row;
    this.current.setAttribute("aria-current", "true");
    // Only the table scrolls, so that the picture stays in sight.
    const rows = byId("rows");
    const [row, box] = [this.current, rows].map((it) => it.getBoundingClientRect());
    rows.scrollTop += Math.min(0, row.top - box.top - row.height) + Math.max(0, row.bottom - box.top - rows.clientHeight);
  }

  focus() {
    this.current?.focus({preventScroll: true});
  }
}
