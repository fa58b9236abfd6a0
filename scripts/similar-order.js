// Generic Rust compiles to many functions that are nearly alike. gzip looks back only 32 kB, so it
// finds the likeness only if they lie together.

/** A run of bytes that more functions than this have says little about any of them. */
const MOST_SHARERS = 300;
/** How much of a function's pull on the next choice is left after each further choice. */
const FADING = 0.95;

/** Hashes of its runs of six bytes. */
function gramsOf(body) {
  const grams = new Set();
  for (let at = 0; at + 6 <= body.length; at++) {
    const start = Math.imul(body.readInt32LE(at), 0x9e3779b1);
    grams.add(Math.imul(start ^ body.readUInt16LE(at + 4), 0x85ebca6b));
  }
  return grams;
}

/** The indices of `bodies`, each followed by whichever is most like the last few. */
export function similarOrder(bodies) {
  const grams = bodies.map(gramsOf);
  const sharers = new Map();
  grams.forEach((own, index) => {
    for (const gram of own) {
      if (sharers.has(gram)) sharers.get(gram).push(index);
      else sharers.set(gram, [index]);
    }
  });
  // A long function shares runs with every other.
  const weights = grams.map(({ size }) => 1 / (size + 20));
  const [left, pull, order] = [new Set(bodies.keys()), new Float64Array(bodies.length), []];
  while (left.size > 0) {
    let best;
    for (const index of left) {
      pull[index] *= FADING;
      if (best === undefined || pull[index] > pull[best]) best = index;
    }
    left.delete(best);
    order.push(best);
    for (const gram of grams[best]) {
      const others = sharers.get(gram);
      if (others.length > MOST_SHARERS) continue;
      const rarity = 1 / Math.sqrt(others.length);
      for (const index of others) pull[index] += rarity * weights[index];
    }
  }
  return order;
}
