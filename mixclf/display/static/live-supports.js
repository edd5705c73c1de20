// Chapter 5: from two supports to the rows' counts, the votes, the sizes and Z.
(() => {
  "use strict";
  const { range, dot } = mixclfLive.maths;
  const { NAMES, sign, listed, named } = mixclfLive.words;
  const { group, text, box, tile } = mixclfLive.shapes;

  const LEVELS = [1, 2];

  const nonzero = (vectors, query) => vectors.filter((v) => dot(v, query) !== 0).length;
  const users = (vectors, i) => range(vectors.length).filter((t) => vectors[t][i] !== 0);
  const overlap = (vectors, i, j) => vectors.filter((v) => v[i] && v[j]).length;

  /** Algorithm 3 for coordinate i: how many of its rows reach each level, and its size. */
  function vote(rows, counts, i) {
    const mine = counts.filter((_, r) => rows[r][i]);
    const votes = LEVELS.map((level) => mine.filter((count) => count >= level).length);
    return { votes, size: votes.filter((yes) => 2 * yes >= mine.length).length };
  }

  /** Each vector's first coordinate of its own, or −1. That column of Z is its support. */
  const ownCoordinates = (vectors) =>
    vectors.map((v) => v.findIndex((x, i) => x && users(vectors, i).length === 1));

  const column = (i) => 57 + 27 * i;
  const entryAt = (t, i) => [column(i), 34 + 28 * t];
  const rowAt = (r) => 108 + 15 * r;

  mixclfLive.figures.supports = (ui, { signs, rows }) => {
    const coordinates = range(signs[0].length);
    let vectors;
    const reset = () => (vectors = signs.map((v) => [...v]));
    reset();

    ui.hint(
      "Click an entry of a vector to turn it from 0 to +1 to −1. Each column shows the counts " +
        "of its three rows, which vote below; a yellow count has lost a vector to cancellation. " +
        "Can you make a vote go wrong? Can you break Assumption 1?",
    );
    const left = ui.panel(432, "The two vectors, the count of each row, and the votes");
    const right = ui.panel(340, "The matrix Z of overlaps, on the used coordinates");
    left.cells({
      label: "The two vectors",
      rows: 2,
      columns: coordinates.length,
      size: [27, 28],
      at: entryAt,
      state: (t, i) => ({ label: `Entry ${i} of ${NAMES[t]}: ${sign(vectors[t][i])}` }),
      press: (t, i) => (vectors[t][i] = ((vectors[t][i] + 2) % 3) - 1),
    });
    ui.button("Reset", reset);
    ui.button("Clear", () => vectors.forEach((v) => v.fill(0)));

    /** A cell of coordinate i, shared out among the colours of its users. */
    function stripes(i, y) {
      const owners = users(vectors, i);
      if (owners.length === 0) return tile([column(i), y], [27, 15], "pale");
      const edge = (k) => column(i) - 12.5 + (25 * k) / owners.length;
      return owners.map((t, k) => box([edge(k), y - 6.5], [edge(k + 1), y + 6.5], `v${t}`));
    }

    function drawVotes(counts, ballots, wrong) {
      const touched = (row) =>
        nonzero(
          vectors.map((v) => v.map(Math.abs)),
          row,
        );
      const strip = (y, name, look, cell) => [
        text([41, y], name, "end"),
        group(
          look,
          coordinates.map((i) => cell(i, [column(i), y])),
        ),
      ];
      left.draw(
        coordinates.map((i) => text([column(i), 9], i, "muted")),
        vectors.map((v, t) => [
          text([36, entryAt(t, 0)[1]], `β${"⁰¹"[t]}`, `name end v${t}`),
          v.map((x, i) => [
            tile(entryAt(t, i), [27, 28], x ? `v${t}` : "hollow pale"),
            text(entryAt(t, i), sign(x), x ? "on-colour" : "muted"),
          ]),
        ]),
        text([38, 89], "row", "end"),
        text([340, 89], "count", "end"),
        rows.map((row, r) => [
          text([36, rowAt(r)], r, "muted end"),
          row.map((isIn, i) =>
            isIn
              ? [
                  stripes(i, rowAt(r)),
                  text(
                    [column(i), rowAt(r)],
                    counts[r],
                    users(vectors, i).length ? "on-colour" : "",
                  ),
                ]
              : tile([column(i), rowAt(r)], [27, 15], "ground"),
          ),
        ]),
        group(
          "counts",
          counts.map((count, r) => {
            const cancels = count < touched(rows[r]);
            return [
              cancels && tile([327, rowAt(r)], [22, 15], "accent"),
              text([327, rowAt(r)], count, cancels ? "strong on-accent" : "strong"),
            ];
          }),
        ),
        text([178, 354], "votes: how many of its rows reach each level", "muted"),
        LEVELS.map((level, h) =>
          strip(373 + 18 * h, `≥ ${level}`, "votes", (i, at) =>
            text(at, ballots[i].votes[h], ballots[i].size >= level ? "strong" : "muted"),
          ),
        ),
        strip(417, "|S(i)|", "sizes", (i, at) => [
          tile(at, [27, 26], wrong.includes(i) ? "accent" : "hollow"),
          text(at, ballots[i].size, wrong.includes(i) ? "strong on-accent" : "strong"),
        ]),
      );
    }

    function drawOverlaps(used, own) {
      const side = Math.min(48, 270 / used.length);
      const start = 182 - (side * used.length) / 2;
      const at = (a, b) => [start + side * (b + 0.5), 50 + side * (a + 0.5)];
      right.draw(
        text([182, 9], "Z: how many vectors use both i and j", "strong"),
        used.length === 0 && text([182, 60], "No coordinate is used.", "muted"),
        used.map((i, a) => [
          text([at(0, a)[0], 38], i, "muted"),
          text([start - 12, at(a, 0)[1]], i, "muted"),
        ]),
        group(
          "overlaps",
          used.map((i, a) =>
            used.map((j, b) => {
              const [z, t] = [overlap(vectors, i, j), own.indexOf(j)];
              const look = z === 0 ? "ground" : t < 0 ? "pale" : `v${t}`;
              return [
                tile(at(a, b), [side, side], look),
                text(at(a, b), z, z === 0 ? "muted" : t < 0 ? "" : "on-colour"),
              ];
            }),
          ),
        ),
        used.length > 0 &&
          text(
            [182, 62 + side * used.length],
            "the true overlaps, whatever the votes say",
            "muted",
          ),
      );
    }

    function sentence(wrong, own) {
      const votes = wrong.length
        ? `The vote is wrong (yellow) for ${named("coordinate", wrong)}: these 16 rows are no real RUFF.`
        : "Every vote is right.";
      const lacking = NAMES.filter((_, t) => own[t] < 0);
      if (lacking.length === 0) {
        return `${votes} Assumption 1 holds, and columns ${listed(own)} of Z are the two supports.`;
      }
      const who = lacking.length > 1 ? "neither vector has a" : `${lacking[0]} has no`;
      return `${votes} Assumption 1 fails: ${who} coordinate of its own, so Z has no column to read it from.`;
    }

    return () => {
      const counts = rows.map((row) => nonzero(vectors, row));
      const ballots = coordinates.map((i) => vote(rows, counts, i));
      const wrong = coordinates.filter((i) => ballots[i].size !== users(vectors, i).length);
      const used = coordinates.filter((i) => users(vectors, i).length > 0);
      const own = ownCoordinates(vectors);
      const read = (j) => (j < 0 ? "?" : used.filter((i) => overlap(vectors, i, j)).join(", "));
      drawVotes(counts, ballots, wrong);
      drawOverlaps(used, own);
      ui.report(
        {
          "right votes": `${coordinates.length - wrong.length} of ${coordinates.length}`,
          "blue, read from Z": read(own[0]),
          "orange, read from Z": read(own[1]),
        },
        sentence(wrong, own),
      );
    };
  };
})();
