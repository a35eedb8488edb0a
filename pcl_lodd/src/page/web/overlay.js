// The labels and the scale bar, which lie over the picture and print with it.

// More labels than this would hide the scan.
const MOST_LABELS = 25;
const LABEL_HEIGHT = 18;
const DIGIT_WIDTH = 9;
const LETTER_WIDTH = 7;
const GAP = 3;
const MARGIN = 14;

function svg(tag, attributes, ...children) {
  const element = document.createElementNS(byId("overlay").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const boxAt = (x, y, width, height) =>
    new THREE.Box2(new THREE.Vector2(x, y), new THREE.Vector2(x + width, y + height));

function plate(box) {
  const size = box.getSize(new THREE.Vector2());
  return svg("rect", {x: box.min.x, y: box.min.y, width: size.x, height: size.y, rx: 3});
}

/** Cut::hides() of the viewer. */
function hides(cut, point, normal, eye) {
  const offset = point.clone().sub(cut.origin);
  const height = offset.dot(cut.axis);
  offset.addScaledVector(cut.axis, -height).addScaledVector(cut.squeeze, offset.dot(cut.squeeze));
  if (height > 0 && offset.length() < cut.radius) return true;
  if (!cut.inside) return false;
  const inward = cut.inside.clone().sub(point);
  return (normal.lengthSq() ? inward.projectOnVector(normal) : inward).dot(eye.clone().sub(point)) < 0;
}

/** The pixels along as much of a loop's line as is in sight, and their box. */
function onScreen(loop, camera, cut, frame) {
  const line = loop.line
      .filter((point) => !hides(cut, point, loop.facing, camera.position))
      .map((point) => point.clone().project(camera))
      .filter(({x, y, z}) => Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) <= 1)
      .map(({x, y}) => new THREE.Vector2(1 + x, 1 - y).multiply(frame.max).divideScalar(2));
  return {loop, line, box: new THREE.Box2().setFromPoints(line)};
}

/** A round length of at most a fifth of the width, which is true at the distance of the focus. */
function scaleBar(lengthOfPixel, unit, frame) {
  const most = lengthOfPixel * frame.max.x / 5;
  const power = 10 ** Math.floor(Math.log10(most));
  const length = power * [5, 2, 1].find((digit) => digit * power <= most || digit === 1);
  const text = `${Number(length.toPrecision(1))} ${unit}`;
  const pixels = length / lengthOfPixel;
  const foot = frame.max.y - MARGIN;
  const box = boxAt(MARGIN - 6, foot - 26, Math.max(pixels, LETTER_WIDTH * text.length) + 12, 32);
  const element = svg("g", {id: "scale"}, plate(box), svg("text", {x: MARGIN, y: foot - 10}, text),
                      svg("path", {d: `M${MARGIN} ${foot - 6}v6h${pixels}v-6`}));
  return {box, element};
}

/** Puts each label at its loop's top, foot, right or left, where it covers no text and no small hole. */
function labelsOf(shown, frame, taken) {
  taken.push(...shown.map(({box}) => box).filter(({min, max}) => min.distanceTo(max) < 3 * LABEL_HEIGHT));
  const labels = [];
  for (const {loop, line} of shown) {
    const width = DIGIT_WIDTH * loop.id.length + 8;
    const beside = ([x, y]) => {
      const end = line.reduce((a, b) => a.dot({x, y}) >= b.dot({x, y}) ? a : b);
      return boxAt(end.x + x * GAP + (x - 1) * width / 2, end.y + y * GAP + (y - 1) * LABEL_HEIGHT / 2,
                   width, LABEL_HEIGHT);
    };
    const place = [[0, -1], [0, 1], [1, 0], [-1, 0]].map(beside)
        .find((box) => frame.containsBox(box) && !taken.some((other) => other.intersectsBox(box)));
    if (!place) continue;
    taken.push(place);
    const text = svg("text", {x: place.min.x + width / 2, y: place.max.y - 4, "text-anchor": "middle"}, loop.id);
    const element = svg("g", {class: "label", "data-hole": loop.id, stroke: css(loop.key.colour)}, plate(place), text);
    labels.push({loop, box: place, element});
  }
  return labels;
}

/** Labels the selected loop, and the first clear holes in sight. Returns the labels. */
function drawOverlay(scan, loops, selected, rig, cut, width, height) {
  const frame = boxAt(0, 0, width, height);
  const clear = loops.filter((loop) => loop.key.isClear);
  const shown = [];
  for (const loop of new Set([...(selected ? [selected] : []), ...clear])) {
    const seen = onScreen(loop, rig.camera, cut, frame);
    if (seen.line.length > 0 && shown.push(seen) === MOST_LABELS) break;
  }
  const bar = scaleBar(scan.scale * rig.heightAtFocus() / height, scan.unit.label, frame);
  const labels = labelsOf(shown, frame, [bar.box]);
  byId("overlay").setAttribute("viewBox", `0 0 ${width} ${height}`);
  byId("overlay").replaceChildren(bar.element, ...labels.map(({element}) => element));
  return labels;
}
