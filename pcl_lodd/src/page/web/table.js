// The sortable table of holes.

// A browser lays out this many rows at once. The others come on request.
const FIRST_ROWS = 500;

function html(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const figure = (text) => String(Number(Number(text).toPrecision(3)));
const causeOf = (hole) => hole.cause.replace("_", " ");

/** Each has a title, a hole's text, and for a number the name of the value to sort by. */
function columnsOf(scan) {
  // A thousandth of the unit, or in a small scan a ten-thousandth of its radius.
  const decimals = THREE.Math.clamp(Math.ceil(4 - Math.log10(scan.scale)), 3, 12);
  const axis = (name, extra) => [name, (hole) => Number(hole[name]).toFixed(decimals + extra), name];
  return [
    ["Hole", (hole) => hole.id, "id"],
    ["Shape", (hole) => hole.shape || "open"],
    ["Size", (hole) => hole.size, "length"],
    ["Cause", causeOf],
    ["Area", (hole) => figure(hole.area), "area"],
    ["Missing", (hole) => hole.missing, "missing"],
    axis("x", scan.extraDecimals), axis("y", scan.extraDecimals), axis("z", 0),
  ].map(([title, text, key]) => ({title, text, key, className: key ? "" : "text"}));
}

class Table {
  /** `choose` is called with the hole whose row is clicked. */
  constructor(scan, choose) {
    this.holes = [...scan.holes];
    this.columns = columnsOf(scan);
    this.choose = choose;
    this.shown = FIRST_ROWS;
    for (const column of this.columns) {
      const button = html("button", {}, column.title);
      column.header = html("th", {scope: "col", className: column.className, onclick: () => this.sort(column)}, button);
      document.querySelector("thead tr").append(column.header);
    }
    this.columns[0].header.ariaSort = "ascending";
    byId("more").onclick = () => this.showRows(Infinity);
    this.showRows(FIRST_ROWS);
  }

  sort(column) {
    const sign = column.header.ariaSort === "ascending" ? -1 : 1;
    for (const {header} of this.columns) header.removeAttribute("aria-sort");
    column.header.ariaSort = sign > 0 ? "ascending" : "descending";
    const compare = column.key ? (a, b) => a[column.key] - b[column.key]
                               : (a, b) => column.text(a).localeCompare(column.text(b));
    this.holes.sort((a, b) => sign * compare(a, b) || a.id - b.id);
    this.showRows(this.shown);
  }

  rowOf(hole) {
    const cells = this.columns.map(({text, className}) => html("td", {className}, text(hole)));
    const onkeydown = (event) => {
      const step = {ArrowDown: 1, ArrowUp: -1, Enter: 0, " ": 0}[event.key];
      if (step === undefined) return;
      event.preventDefault();
      const next = this.holes[this.holes.indexOf(hole) + step] || hole;
      this.choose(next);
      next.row.focus();
    };
    return hole.row ||= html("tr", {tabIndex: 0, onclick: () => this.choose(hole), onkeydown}, ...cells);
  }

  showRows(count) {
    this.shown = count;
    const rows = document.createDocumentFragment();
    for (const hole of this.holes.slice(0, count)) rows.append(this.rowOf(hole));
    document.querySelector("tbody").replaceChildren(rows);
    byId("more").hidden = count >= this.holes.length;
    byId("more").textContent = `Show all ${this.holes.length} rows`;
    document.querySelector("table").createCaption().textContent =
        count < this.holes.length ? `The first ${count} rows of ${this.holes.length}` : "";
  }

  /** The hole `step` rows on from another, or from none. */
  after(hole, step) {
    const count = this.holes.length;
    return this.holes[hole ? (this.holes.indexOf(hole) + step + count) % count : step > 0 ? 0 : count - 1];
  }

  select(hole) {
    this.current?.removeAttribute("aria-current");
    if (!hole) return;
    const index = this.holes.indexOf(hole);
    if (index >= this.shown) this.showRows(index + FIRST_ROWS);
    this.current = hole.row;
    this.current.setAttribute("aria-current", "true");
    // Only the table scrolls, so that the picture stays in sight.
    const [row, box] = [this.current, byId("rows")].map((it) => it.getBoundingClientRect());
    byId("rows").scrollTop += Math.min(0, row.top - box.top - row.height) + Math.max(0, row.bottom - box.bottom);
  }
}
