// Reads what contents.cpp wrote. Positions are in the scene's frame, where the cloud is the unit ball.

const byId = (id) => document.getElementById(id);
const vectorAt = (floats, at) => new THREE.Vector3().fromArray(floats, at);

function html(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Calls read(floats) for each record of `size` floats. */
function recordsOf(base64, size, read) {
  const floats = new Float32Array(bytesOf(base64).buffer);
  return Array.from({length: floats.length / size}, (_, i) => read(floats.subarray(i * size)));
}

function readShot(floats) {
  return {
    pose: {back: vectorAt(floats, 0), focus: vectorAt(floats, 3), distance: floats[6],
           spread: new THREE.Vector2(floats[7], floats[8])},
    cut: {origin: vectorAt(floats, 9), axis: vectorAt(floats, 12), radius: floats[15],
          step: floats[16], lastStep: floats[17], squeeze: vectorAt(floats, 18), firstStep: floats[21]},
  };
}

/** A loop has the columns of its line in the CSV, its key in the legend, its texts, its line and its shot. */
function readLoops(data, shots) {
  const points = recordsOf(data.lines, 3, (floats) => vectorAt(floats, 0));
  let used = 0;
  const traces = recordsOf(data.loops, 4, (floats) => ({line: points.slice(used, used += floats[0]), facing: vectorAt(floats, 1)}));
  const names = data.header.trimEnd().split(",");
  return data.rows.map(([csv, category, isHole, isTinted, size, shownArea, description], i) => {
    const columns = Object.fromEntries(csv.trimEnd().split(",").map((text, column) => [names[column], text]));
    const {line, facing} = traces[i];
    return {
      ...columns, csv, size, shownArea, description, line, facing, shot: shots[i],
      key: data.legend[category], isHole: Boolean(isHole), isTinted, shape: columns.shape || "open",
      extent: size ? Number(columns.length || columns.diameter) : NaN,
      hub: line.reduce((sum, point) => sum.add(point), new THREE.Vector3()).divideScalar(line.length),
    };
  });
}

function readScan() {
  const data = JSON.parse(byId("data").textContent);
  const [overview, ...shots] = recordsOf(data.shots, 22, readShot);
  const readCrease = (text) => ({line: recordsOf(text, 3, (floats) => vectorAt(floats, 0)),
                                 facing: new THREE.Vector3(), key: {colour: data.creaseColour}});
  return {...data, overview, loops: readLoops(data, shots), creases: data.creases.map(readCrease),
          splats: bytesOf(data.splats), zenith: vectorAt(data.zenith, 0),
          inside: data.inside && vectorAt(data.inside, 0)};
}
