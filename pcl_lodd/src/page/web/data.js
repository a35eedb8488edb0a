// Reads what contents.cpp wrote. Positions are in the scene's frame, where the cloud is the unit ball.

const byId = (id) => document.getElementById(id);
const vectorAt = (floats, at) => new THREE.Vector3().fromArray(floats, at);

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
          step: floats[16], lastStep: floats[17], squeeze: vectorAt(floats, 18)},
  };
}

/** A hole has its loop, its shot, its sizes as text, and the columns of its row in the CSV. */
function readScan() {
  const data = JSON.parse(byId("data").textContent);
  const points = recordsOf(data.lines, 5, (floats) => vectorAt(floats, 0));
  const flat = recordsOf(data.lines, 5, (floats) => new THREE.Vector2(floats[3], floats[4]));
  let used = 0;
  const loops = recordsOf(data.loops, 4, (floats) => {
    const range = [used, used += floats[0]];
    return {line: points.slice(...range), flat: flat.slice(...range), normal: vectorAt(floats, 1)};
  });
  const [overview, ...shots] = recordsOf(data.shots, 21, readShot);
  const [names, ...rows] = data.csv.trimEnd().split("\n").map((row) => row.split(","));
  const holes = rows.map((row, i) => ({
    ...Object.fromEntries(names.map((name, column) => [name, row[column]])),
    ...loops[i], shot: shots[i], size: data.sizes[i][0], error: data.sizes[i][1],
  }));
  return {...data, overview, holes, holeCount: data.holes, rims: loops.slice(holes.length),
          splats: bytesOf(data.splats), zenith: vectorAt(data.zenith, 0),
          inside: data.inside && vectorAt(data.inside, 0)};
}
